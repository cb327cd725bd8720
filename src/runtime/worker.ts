// The entry point of an inference thread: ONNX Runtime blocks the thread that calls it.
import { parentPort } from "node:worker_threads";
import { InferenceSession, Tensor as OrtTensor } from "onnxruntime-node";
import { messageOf } from "../errors.ts";
import type { Reply, Request } from "./messages.ts";
import type { Tensor, TensorData } from "./model.ts";

const SESSION_OPTIONS: InferenceSession.SessionOptions = {
  // The pool already keeps every core busy.
  intraOpNumThreads: 1,
  interOpNumThreads: 1,
  // Input sizes differ from call to call, so a remembered plan is never reused.
  enableMemPattern: false,
  // Each model would keep the most memory that it ever needed.
  enableCpuMemArena: false,
  // Failures reach the caller as errors; nothing is printed.
  logSeverityLevel: 4,
};

const sessions = new Map<string, InferenceSession>();

function toOrt({ data, dims }: Tensor): OrtTensor {
  return data instanceof Uint8Array ? new OrtTensor("bool", data, dims) : new OrtTensor(data as Float32Array, dims);
}

async function answer({ path, inputs }: Request): Promise<Reply> {
  let session = sessions.get(path);
  try {
    session ??= await InferenceSession.create(path, SESSION_OPTIONS);
    sessions.set(path, session);
    const { inputNames, outputNames } = session;
    const named = Array.isArray(inputs)
      ? inputs.map((input, i) => [inputNames[i], input] as const)
      : Object.entries(inputs);
    const results = await session.run(Object.fromEntries(named.map(([name, input]) => [name, toOrt(input)])));
    const plain = ({ data, dims }: OrtTensor): Tensor => ({ data: data as TensorData, dims });
    return { outputs: Object.fromEntries(outputNames.map((name) => [name, plain(results[name])])) };
  } catch (error) {
    return { failed: session ? "run" : "load", message: messageOf(error) };
  }
}

parentPort?.on("message", async (request: Request) => parentPort?.postMessage(await answer(request)));
