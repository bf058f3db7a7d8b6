// Runs subcommands for the views, each in a new worker: one that fails or never ends harms nothing.

/** @import { Assets, CommandReport, Output, Request, Result } from "./messages.js" */

export const STATUS_USAGE = 2;
export const STATUS_STOPPED = 130; // as after Ctrl-C

/** @param {string} path  of a file of this site */
export async function fetchFile(path) {
    const response = await fetch(path);
    if (!response.ok) {
        throw new Error(`${path}: the server answered ${response.status}`);
    }
    return new File([await response.arrayBuffer()], path.replace(/.*\//, ""));
}

/** Compiled from bytes, since a plain host may not know the media type that streaming needs. */
async function fetchAssets() {
    const [code, systemPack] = await Promise.all([
        fetchFile("machine.wasm").then(async (file) =>
            WebAssembly.compile(await file.arrayBuffer()),
        ),
        fetchFile("system-pack.bin").then((file) => file.arrayBuffer()),
    ]);
    return { code, systemPack };
}

/** @type {Promise<Assets>} */
export const assets = fetchAssets();

/**
 * The options of these names that the page's address gives.
 * @param {string[]} names
 */
export function addressOptions(names) {
    const given = new URLSearchParams(location.search);
    return names.filter((name) => given.has(name)).map((name) => `--${name}=${given.get(name)}`);
}

/**
 * A file's name as an operand, which must not look like an option or standard input.
 * @param {File} file
 */
export function operand(file) {
    return file.name.startsWith("-") ? `./${file.name}` : file.name;
}

/**
 * Adds up a command's reports, and passes the sum to `onOutput` and at last to `resolve`.
 * @param {(result: Result) => void} resolve
 * @param {(output: Output) => void} [onOutput]
 */
export function collector(resolve, onOutput) {
    const output = { printed: "", messages: "" };
    return (/** @type {Partial<CommandReport>} */ report) => {
        output.printed += report.printed ?? "";
        output.messages += report.messages ?? "";
        if (report.outcome) {
            resolve({ ...output, ...report.outcome });
        } else if (report.printed || report.messages) {
            onOutput?.(output);
        }
    };
}

/**
 * @param {Request} request
 * @param {{signal?: AbortSignal, onOutput?: (output: Output) => void}} [control]
 * @returns {Promise<Result>}
 */
export function runCommand(request, { signal, onOutput } = {}) {
    const worker = new Worker("command-worker.js", { type: "module" });
    return new Promise((resolve) => {
        const take = collector(resolve, onOutput);
        /** @param {unknown} cause */
        const fail = (cause) =>
            take({ messages: `cdc6600: ${cause}\n`, outcome: { status: STATUS_USAGE, files: [] } });
        const stop = () => take({ outcome: { status: STATUS_STOPPED, files: [] } });
        worker.onmessage = ({ data }) => take(data);
        worker.onerror = (event) => fail(event.message ?? "the worker could not be loaded");
        signal?.addEventListener("abort", stop);
        if (signal?.aborted) {
            stop();
        }
        assets.then((loaded) => worker.postMessage({ assets: loaded, request })).catch(fail);
    }).finally(() => worker.terminate());
}
