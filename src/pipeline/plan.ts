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
  const makers = makersOf(graph, description.given);
  graph.forEachNode((name, { stage }) => {
    for (const need of stage.needs.filter((need) => !description.given.includes(need))) {
      const maker = makers.get(need);
      if (maker === undefined) throw new PipelineError(`the stage "${name}" needs "${need}", which no stage adds`);
      addDependency(graph, maker, name);
    }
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

/** The one stage that adds each thing. */
function makersOf(graph: StageGraph, given: readonly string[]): Map<string, string> {
  const makers = new Map(given.map((thing) => [thing, "the input"]));
  graph.forEachNode((name, { stage }) => {
    for (const thing of stage.adds) {
      const other = makers.get(thing);
      if (other) throw new PipelineError(`"${thing}" comes from both ${other} and ${name}`);
      makers.set(thing, name);
    }
  });
  return makers;
}

function addDependency(graph: StageGraph, maker: string, user: string): void {
  const scopeOf = (name: string) => graph.getNodeAttribute(name, "stage").scope;
  if (scopeOf(user) === "page" && scopeOf(maker) === "document") {
    throw new PipelineError(`the page stage "${user}" cannot wait for "${maker}", which runs after the last page`);
  }
  if (willCreateCycle(graph, maker, user)) {
    throw new PipelineError(`the stages "${maker}" and "${user}" wait for each other in a cycle`);
  }
  graph.mergeEdge(maker, user);
}
