import type { Job, Reply, Tasks } from "./tasks";

/** A worker, which does its tasks in order. */
export class Remote {
  private readonly worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private breakdown: Reply | undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
    this.worker.onerror = () => {
      this.breakdown = { failure: "the converter could not be loaded" };
      for (const answer of this.waiting.splice(0)) answer(this.breakdown);
    };
  }

  async run<T extends keyof Tasks>(task: T, ...parameters: Parameters<Tasks[T]>): Promise<ReturnType<Tasks[T]>> {
    const reply =
      this.breakdown ??
      (await new Promise<Reply>((resolve) => {
        this.waiting.push(resolve);
        this.worker.postMessage({ task, parameters } satisfies Job);
      }));
    if ("failure" in reply) throw new Error(reply.failure);
    return reply.result as ReturnType<Tasks[T]>;
  }
}
