// The page's side of the machine that stays up, which runs in station-worker.js. index.html loads
// this first, so that the machine deadstarts while the views are still on their way.

import { STATUS_STOPPED, addressOptions, assets, collector } from "./commands.js";

/** @import { Output, Request, Result, StationOrder, StationReport } from "./messages.js" */

const LOCK = "cdc6600 user.pack";

export class Station {
    /** @type {Worker | undefined} */
    #worker;
    /** @type {Promise<unknown>} */
    #opened = Promise.resolve();
    /** @type {Promise<unknown>} */
    #lastSubmission = Promise.resolve();
    /** @type {((report: StationReport) => void) | undefined} */
    #submitter;
    /** @type {((report: StationReport) => void)[]} */
    #listeners = [];
    /** @type {StationReport[] | undefined} until the views are listening */
    #held = [];
    #isDown = false;
    #hasLock = false;
    #watched = false;

    constructor() {
        this.#seekLock();
        this.deadstart();
    }

    /**
     * The first tab keeps the user pack, and the next takes over when that closes. A page that came
     * over plain HTTP has no locks; there the first tab to write wins (see user-pack.js).
     */
    #seekLock() {
        const hold = () => {
            this.#hasLock = true;
            this.send({ kind: "keep" });
            return new Promise(() => {}); // for as long as the page lives
        };
        if (navigator.locks) {
            navigator.locks.request(LOCK, hold).catch(hold);
        } else {
            queueMicrotask(hold);
        }
    }

    /**
     * Starts a new machine, with the stored user pack or in its place this one.
     * @param {Blob} [newPack]
     */
    deadstart(newPack) {
        this.#worker?.terminate();
        this.#endSubmission();
        const worker = new Worker("station-worker.js", { type: "module" });
        const options = addressOptions(["clock", "speed", "devices", "engine"]);
        /** @param {unknown} cause */
        const fail = (cause) => this.#hear({ state: "down", messages: `cdc6600: ${cause}\n` });
        worker.onmessage = ({ data }) => worker === this.#worker && this.#hear(data);
        worker.onerror = (event) => fail(event.message ?? "the worker could not be loaded");
        this.#worker = worker;
        this.#isDown = false;
        this.#opened = assets
            .then((loaded) =>
                worker.postMessage({ kind: "open", assets: loaded, options, newPack }),
            )
            .catch(fail);
        if (this.#hasLock) {
            this.send({ kind: "keep" });
        }
        this.watch(this.#watched);
    }

    /** @param {StationOrder} order */
    send(order) {
        const worker = this.#worker;
        this.#opened.then(() => worker?.postMessage(order));
    }

    /** @param {boolean} watched  whether the console's pictures are wanted */
    watch(watched) {
        this.#watched = watched;
        this.send({ kind: "watch", watched });
    }

    /** @param {(report: StationReport) => void} listener  which gets no submission's output */
    listen(listener) {
        this.#listeners.push(listener);
    }

    /** Call when every view is listening. */
    beginReports() {
        const held = this.#held;
        this.#held = undefined;
        held?.forEach((report) => this.#hear(report));
    }

    /** @param {StationReport} report */
    #hear(report) {
        if (this.#held) {
            this.#held.push(report);
            return;
        }
        this.#isDown ||= report.state === "down";
        const rest = this.#submitter ? { ...report, printed: "", messages: "" } : report;
        this.#submitter?.(report);
        this.#listeners.forEach((listener) => listener(rest));
        if (this.#isDown) {
            this.#endSubmission();
        }
    }

    #endSubmission() {
        const messages = "cdc6600: the machine is down\n";
        this.#submitter?.({ messages, outcome: { status: STATUS_STOPPED, files: [] } });
    }

    /**
     * As runCommand, for `submit`. A submission waits for the one before.
     * @param {Request} request
     * @param {{signal?: AbortSignal, onOutput?: (output: Output) => void}} [control]
     * @returns {Promise<Result>}
     */
    submit(request, { signal, onOutput } = {}) {
        const kill = () => this.send({ kind: "kill" });
        /** @param {(result: Result) => void} resolve */
        const start = (resolve) => {
            this.#submitter = collector((result) => {
                this.#submitter = undefined;
                signal?.removeEventListener("abort", kill);
                resolve(result);
            }, onOutput);
            signal?.addEventListener("abort", kill);
            this.send({ kind: "submit", request });
            if (signal?.aborted) {
                kill();
            }
            if (this.#isDown) {
                this.#endSubmission();
            }
        };
        const result = this.#lastSubmission.then(() => new Promise(start));
        this.#lastSubmission = result;
        return result;
    }
}

export const theStation = new Station();
