/** An engine that has been busy for this long is replaced when another formula comes. */
const PATIENCE_MS = 3000;

const start = () => new Worker('engine.js', { type: 'module' });

/** The page's side of the engine. Requests run one at a time, in order. */
export class Client {
  #worker = start();
  #queue = Promise.resolve();
  #files = [];
  #running;

  /** Gives `{ value }` or `{ error }`. A request that is no longer wanted when its turn comes gives neither. */
  ask(request, argument, isWanted = () => true) {
    this.#queue = this.#queue.then(() => (isWanted() ? this.#send(request, argument, isWanted) : {}));
    return this.#queue;
  }

  async load(file) {
    const answer = await this.ask('load', file);
    if (answer.value) this.#files.push(file);
    return answer;
  }

  #send(request, argument, isWanted) {
    const { port1, port2 } = new MessageChannel();
    this.#worker.postMessage({ request, argument }, [port2]);
    return new Promise((resolve) => {
      port1.onmessage = ({ data }) => resolve(data);
      this.#running = setInterval(() => {
        if (isWanted()) return;
        port1.close();
        clearInterval(this.#running);
        resolve(this.#restart());
      }, PATIENCE_MS);
    }).finally(() => clearInterval(this.#running));
  }

  async #restart() {
    this.#worker.terminate();
    this.#worker = start();
    for (const file of this.#files) await this.#send('load', file, () => true);
    return {};
  }
}
