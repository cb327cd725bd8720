import torch

from verifier.models import fit_questions, fit_symbols


def test_a_symbols_risk_is_calibrated():
    torch.manual_seed(0)
    torch.set_num_threads(1)
    features = 5 + 3 * torch.rand(20_000, 2)
    risks = 0.05 + 0.5 * (features[:, 0] > 7)
    network = fit_symbols(features, 3 * (torch.rand(len(risks)) < risks).long())
    said = 1 - network(torch.tensor([[5.5, 6.0], [7.6, 6.0]])).softmax(1)[:, 0]
    assert torch.allclose(said, torch.tensor([0.05, 0.55]), atol=0.06)


def test_the_chance_of_being_exact_follows_the_risks():
    torch.manual_seed(0)
    features = torch.randn(5000, 3) + 1
    weights, bias = fit_questions(features, torch.bernoulli((1 - 2 * features[:, 1]).sigmoid()))
    assert torch.allclose(torch.cat([weights, bias[None]]), torch.tensor([0.0, -2.0, 0.0, 1.0]), atol=0.2)
