// Runs one subcommand, as the native command would, and is then thrown away.

import { Process, crashMessage } from "./process.js";

/** @import { Assets, CommandReport, Request } from "./messages.js" */

const REPORT_INTERVAL_MS = 200;
const STATUS_USAGE = 2;

/** @param {CommandReport} report */
const post = (report) => self.postMessage(report);

/**
 * @param {Assets} assets
 * @param {Request} request
 */
async function run(assets, request) {
    const process = await Process.start(assets);
    let reportedAt = performance.now();
    process.onOutput = () => {
        if (performance.now() - reportedAt > REPORT_INTERVAL_MS) {
            post(process.takeOutput());
            reportedAt = performance.now();
        }
    };
    try {
        await (request.writable
            ? process.offerCopies(request.files)
            : process.offer(request.files));
        const status = process.c._command_dispatch(
            ...process.commandLine(["cdc6600", ...request.args]),
        );
        process.c._fflush(0);
        return { status, files: process.takeFiles() };
    } finally {
        post(process.takeOutput());
    }
}

/** @param {MessageEvent<{assets: Assets, request: Request}>} event */
self.onmessage = async ({ data }) => {
    try {
        post({ printed: "", messages: "", outcome: await run(data.assets, data.request) });
    } catch (error) {
        const outcome = { status: STATUS_USAGE, files: [] };
        post({ printed: "", messages: crashMessage(error), outcome });
    }
};
