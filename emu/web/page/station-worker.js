// Keeps the machine of station.h turning. What a turn wrote on the user pack is stored before its
// output is shown, so a file is safe by the time that the teletype says READY.

import { Process, crashMessage } from "./process.js";
import { UserPack } from "./user-pack.js";

/** @import { Assets, StationOrder, StationReport } from "./messages.js" */

const DOWN = -1;
const PENDING = -1;
const FRAME_MS = 30;

const pack = new UserPack();
/** @type {StationOrder[]} */
const orders = [];
let wake = () => {};

/** @param {StationReport} report */
const post = (report) => self.postMessage(report);

// A message to oneself lets orders in without the few milliseconds that a timer takes at least.
const shortcut = new MessageChannel();
shortcut.port1.onmessage = () => wake();

/** @param {number} milliseconds */
async function sleep(milliseconds) {
    const timer = milliseconds > 0 ? setTimeout(() => wake(), milliseconds) : undefined;
    if (milliseconds === 0) {
        shortcut.port2.postMessage(null);
    }
    await new Promise((resolve) => (wake = () => resolve(null)));
    clearTimeout(timer);
}

class Operator {
    #process;
    #station;
    #watched = false;
    #teletypeIsBusy = false;
    #hasSubmission = false;
    #picture = -1;
    #drawnAt = 0;
    /** @type {StationReport} */
    #told = { state: "hung up" };

    /**
     * @param {Process} process
     * @param {number} station
     */
    constructor(process, station) {
        this.#process = process;
        this.#station = station;
    }

    /** @param {StationOrder} order */
    #obey(order) {
        const process = this.#process;
        const station = this.#station;
        const { c } = process;
        switch (order.kind) {
            case "type":
            case "press":
            case "operate":
                process.withString(order.text, (text) =>
                    c[`_station_${order.kind}`](station, text),
                );
                break;
            case "watch":
                this.#watched = order.watched;
                break;
            case "typed out":
                this.#teletypeIsBusy = false;
                break;
            case "submit":
                process.offer(order.request.files);
                c._station_submit(station, ...process.commandLine(order.request.args));
                this.#hasSubmission = true;
                break;
            case "kill":
                c._station_kill_jobs(station);
                break;
        }
    }

    #newPicture() {
        const process = this.#process;
        const picture = process.c._station_picture_number(this.#station);
        if (picture === this.#picture || performance.now() - this.#drawnAt < FRAME_MS) {
            return undefined;
        }
        this.#picture = picture;
        this.#drawnAt = performance.now();
        return [0, 1].map((screen) => ({
            path: process.takeString(process.c._station_screen_path(this.#station, screen)),
            text: process.takeString(process.c._station_screen_text(this.#station, screen)),
        }));
    }

    /** Says nothing if nothing has changed, so that an idle page sleeps. */
    #report() {
        const { c } = this.#process;
        const station = this.#station;
        c._fflush(0);
        /** @type {StationReport} */
        const report = this.#process.takeOutput();
        if (!this.#teletypeIsBusy) {
            report.typescript = c.UTF8ToString(c._station_take_typescript(station));
            this.#teletypeIsBusy = report.typescript !== "";
        }
        report.screens = this.#watched ? this.#newPicture() : undefined;
        if (this.#hasSubmission && c._station_outcome(station) !== PENDING) {
            report.outcome = {
                status: c._station_outcome(station),
                files: this.#process.takeFiles(),
            };
            this.#hasSubmission = false;
        }
        const state = c._station_is_connected(station) ? "logged in" : "hung up";
        report.state = state === this.#told.state ? undefined : state;
        report.keeping = pack.keeping === this.#told.keeping ? undefined : pack.keeping;
        this.#told = { state, keeping: pack.keeping };
        if (Object.values(report).some(Boolean)) {
            post(report);
        }
    }

    async run() {
        for (;;) {
            orders.splice(0).forEach((order) => this.#obey(order));
            const wait = this.#process.c._station_turn(this.#station, this.#watched);
            await pack.commit();
            this.#report();
            if (wait === DOWN) {
                return;
            }
            await sleep(orders.length > 0 ? 0 : wait);
        }
    }
}

/**
 * @param {Assets} assets
 * @param {string[]} options
 * @param {Blob} [newPack]
 */
async function serve(assets, options, newPack) {
    const [process] = await Promise.all([Process.start(assets), pack.load()]);
    if (newPack) {
        await pack.replace(newPack);
    }
    process.c.FS.mkdir("/browser");
    process.c.FS.create("/browser/user.pack").stream_ops = pack.operations;
    try {
        const args = ["tty", "--system=/browser", ...options];
        const station = process.c._station_open(...process.commandLine(args));
        if (station) {
            await new Operator(process, station).run();
        }
    } finally {
        post(process.takeOutput());
    }
}

/** @param {MessageEvent<StationOrder>} event */
self.onmessage = ({ data: order }) => {
    if (order.kind === "open") {
        serve(order.assets, order.options, order.newPack).then(
            () => post({ state: "down" }),
            (error) => post({ state: "down", messages: crashMessage(error) }),
        );
    } else if (order.kind === "copy pack") {
        post({ pack: pack.toBlob() }); // even of a pack that the system refuses
    } else if (order.kind === "keep") {
        pack.keep();
    } else {
        orders.push(order);
    }
    wake();
};
