import { init } from "xqx-xquery";
import wasm from "xqx-xquery/xqx.wasm";

import { type Job, type Reply, tasks } from "./tasks";

const loaded = init(new URL(wasm, import.meta.url));

async function reply({ task, parameters }: Job): Promise<Reply> {
  try {
    await loaded;
    return { result: (tasks[task] as (...parameters: unknown[]) => unknown)(...parameters) };
  } catch (error) {
    return { failure: String(error) };
  }
}

addEventListener("message", ({ data }: MessageEvent<Job>) => {
  void reply(data).then((answer) => {
    postMessage(answer);
  });
});
