import { DirectedGraph } from "graphology";
import { topologicalSort, willCreateCycle } from "graphology-dag";
import { describeProblem } from "../base/describe-problem.ts";
import { PipelineError } from "../base/errors.ts";
import type { PipelineDescription } from "./description.ts";
import type { Stage, StageFactory } from "./stage.ts";

export interface Step {
  readonly name: string;
  readonly stage: Stage;
  /** As the description gives them. */
  readonly options: Record<string, unknown>;
  /** The names of the steps that it waits for. */
  readonly after: readonly string[];
}

/** A checked pipeline: its steps, each after those that it waits for. */
export type Plan = readonly Step[];

type StageGraph = DirectedGraph<Pick<Step, "stage" | "options">>;

/** Orders a pipeline's stages by what they need and add, or says why that cannot be done. */
export function planPipeline(description: PipelineDescription, factories: Record<string, StageFactory>): Plan {
  const graph: StageGraph = new DirectedGraph();
  for (const { use, options = {} } of description.stages) {
    if (graph.hasNode(use)) throw new PipelineError(`the stage "${use}" is listed twice`);
    graph.addNode(use, { stage: createStage(use, options, factories), options });
  }
  graph.forEachNode((name, { stage }) => {
    for (const thing of stage.needs) {
      const makers = makersFor(graph, name, thing);
      if (makers.length === 0 && !description.given.includes(thing)) {
        const cause = stage.adds.includes(thing) ? "only it adds: that is a cycle" : "no stage adds";
        throw new PipelineError(`the stage "${name}" needs "${thing}", which ${cause}`);
      }
      for (const maker of makers) {
        const obstacle = obstacleTo(graph, maker, name);
        if (obstacle) throw new PipelineError(obstacle);
        graph.mergeEdge(maker, name);
      }
    }
  });
  // A user's stage may make such a thing later on, from this very stage's work. Then it is not waited for.
  graph.forEachNode((name, { stage }) => {
    for (const maker of (stage.uses ?? []).flatMap((thing) => makersFor(graph, name, thing)))
      if (!obstacleTo(graph, maker, name)) graph.mergeEdge(maker, name);
  });
  return topologicalSort(graph).map((name) => ({
    name,
    ...graph.getNodeAttributes(name),
    after: graph.inNeighbors(name),
  }));
}

function createStage(name: string, options: Record<string, unknown>, factories: Record<string, StageFactory>): Stage {
  if (!Object.hasOwn(factories, name)) {
    throw new PipelineError(`there is no stage "${name}"; known stages: ${Object.keys(factories).join(", ")}`);
  }
  try {
    return factories[name](options);
  } catch (error) {
    throw new PipelineError(`the stage "${name}" cannot be set up: ${describeProblem(error)}`, { cause: error });
  }
}

/** The stages that add a thing before `user` reads it. Those that refine it take turns, in the order of their list. */
function makersFor(graph: StageGraph, user: string, thing: string): string[] {
  const makers = graph.filterNodes((_, { stage }) => stage.adds.includes(thing));
  const refines = (name: string) => graph.getNodeAttribute(name, "stage").needs.includes(thing);
  const place = makers.indexOf(user);
  return makers.filter((name, at) => at !== place && (place < 0 || at < place || !refines(name)));
}

/** Why one stage cannot wait for another, if it cannot. */
function obstacleTo(graph: StageGraph, maker: string, user: string): string | undefined {
  const scopeOf = (name: string) => graph.getNodeAttribute(name, "stage").scope;
  if (scopeOf(user) === "page" && scopeOf(maker) === "document")
    return `the page stage "${user}" cannot wait for "${maker}", which runs after the last page`;
  return willCreateCycle(graph, maker, user)
    ? `the stages "${maker}" and "${user}" wait for each other in a cycle`
    : undefined;
}
