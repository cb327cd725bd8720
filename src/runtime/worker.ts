// The entry point of an inference thread: ONNX Runtime blocks the thread that calls it.
import { on } from "node:events";
import { readFileSync } from "node:fs";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { InferenceSession, Tensor as OrtTensor } from "onnxruntime-node";
import { messageOf } from "../base/errors.ts";
import type { Reply, Request, SessionSettings } from "./messages.ts";
import type { Inputs, Tensor, TensorData } from "./model.ts";
import { FEATURES_SUFFIX } from "./paddle/features.ts";

/** The start of the names that PaddlePaddle's exporter gives to nodes. */
const PADDLE_MARK = "p2o.";

const { provider, threads }: SessionSettings = workerData;
const SESSION_OPTIONS: InferenceSession.SessionOptions = {
  executionProviders: [provider],
  intraOpNumThreads: threads,
  interOpNumThreads: 1,
  // Input sizes differ from call to call, so a remembered plan is never reused.
  enableMemPattern: false,
  // Failures reach the caller as errors; nothing is printed.
  logSeverityLevel: 4,
};

const sessions = new Map<string, InferenceSession>();

async function open(path: string): Promise<InferenceSession> {
  const givesFeatures = path.endsWith(FEATURES_SUFFIX);
  const bytes = readFileSync(givesFeatures ? path.slice(0, -FEATURES_SUFFIX.length) : path);
  if (!bytes.includes(PADDLE_MARK)) return InferenceSession.create(path, SESSION_OPTIONS);
  const { rewritten } = await import("./paddle/rewrite.ts");
  return InferenceSession.create(rewritten(bytes, givesFeatures), SESSION_OPTIONS);
}

function toOrt({ data, dims }: Tensor): OrtTensor {
  if (data instanceof Uint8ClampedArray) return new OrtTensor("uint8", data, dims);
  return data instanceof Uint8Array ? new OrtTensor("bool", data, dims) : new OrtTensor(data as Float32Array, dims);
}

async function run(session: InferenceSession, inputs: Inputs): Promise<Reply> {
  const { inputNames, outputNames } = session;
  const named = Array.isArray(inputs)
    ? inputs.map((input, i) => [inputNames[i], input] as const)
    : Object.entries(inputs);
  const start = performance.now();
  const results = await session.run(Object.fromEntries(named.map(([name, input]) => [name, toOrt(input)])));
  const plain = ({ data, dims }: OrtTensor): Tensor => ({ data: data as TensorData, dims });
  const outputs = Object.fromEntries(outputNames.map((name) => [name, plain(results[name])]));
  return { outputs, seconds: (performance.now() - start) / 1000 };
}

async function sessionFor(path: string): Promise<InferenceSession> {
  const session = sessions.get(path) ?? (await open(path));
  sessions.set(path, session);
  return session;
}

async function answer(request: Request): Promise<Reply> {
  if ("preload" in request) {
    // A model that fails here is tried again, and reported, when it is run.
    for (const path of request.preload) await sessionFor(path).catch(() => undefined);
    return { outputs: {}, seconds: 0 };
  }
  const { path, inputs } = request;
  try {
    return await run(await sessionFor(path), inputs);
  } catch (error) {
    const unloadable =
      provider === "cpu" ? "is missing or damaged" : `cannot be loaded with the provider "${provider}"`;
    return { problem: `the model ${path} ${sessions.has(path) ? "failed to run" : unloadable} (${messageOf(error)})` };
  }
}

for await (const [request] of on(parentPort as MessagePort, "message")) {
  const reply = await answer(request);
  const buffers = "outputs" in reply ? Object.values(reply.outputs).map(({ data }) => data.buffer as ArrayBuffer) : [];
  parentPort?.postMessage(reply, buffers);
}
