// The teletype: xterm.js on the machine's line 0. The system does the echoing.

import { byId } from "./dom.js";
import { FitAddon } from "./xterm-fit.js";
import { Terminal } from "./xterm.js";

/** @import { Station } from "./station.js" */

const COLUMNS = 80;
const FONT_SIZES = { least: 12, most: 16 };
const CHARACTER_WIDTH = 0.63; // of the font's size, with room for the scroll bar

/**
 * Tab leaves the teletype, and the browser keeps the keys that copy and paste.
 * @param {Terminal} terminal
 * @param {KeyboardEvent} event
 */
function isForMachine(terminal, event) {
    const copies = event.key === "c" && terminal.hasSelection();
    const isBrowsers = event.ctrlKey && (event.key !== "c" || copies);
    return !isBrowsers && event.key !== "Tab" && !/^F\d/.test(event.key);
}

/** @param {Station} station */
export function startTeletype(station) {
    const paper = byId("paper");
    const style = getComputedStyle(paper);
    const terminal = new Terminal({
        fontFamily: style.fontFamily,
        lineHeight: 1.15,
        scrollback: 5000,
        theme: {
            background: style.backgroundColor,
            foreground: style.color,
            cursor: "#a33b20",
            selectionBackground: "#d9c98f",
        },
    });
    const fitter = new FitAddon();
    terminal.loadAddon(fitter);
    terminal.attachCustomKeyEventHandler((event) => isForMachine(terminal, event));

    /** @param {string} text */
    const type = (text) => station.send({ kind: "type", text });
    // A teletype has no arrow keys, whose escape sequences would be typed as letters.
    terminal.onData((text) => text.startsWith("\x1b") || type(text));
    for (const button of byId("view-teletype").querySelectorAll("button")) {
        button.onclick = () => {
            type(`${button.dataset.keys?.replaceAll("|", "\r").replace("^C", "\x03")}`);
            terminal.scrollToBottom();
        };
    }
    station.listen(({ typescript, state }) => {
        if (typescript) {
            terminal.write(typescript, () => station.send({ kind: "typed out" }));
        }
        byId("hung-up").hidden = state ? state !== "hung up" : byId("hung-up").hidden;
    });

    new ResizeObserver(() => {
        if (terminal.element && paper.clientWidth > 0) {
            const size = Math.floor(paper.clientWidth / COLUMNS / CHARACTER_WIDTH);
            terminal.options.fontSize = Math.min(Math.max(size, FONT_SIZES.least), FONT_SIZES.most);
            fitter.fit();
        }
    }).observe(paper);

    return {
        show() {
            if (!terminal.element) {
                terminal.open(paper); // only now can it measure its font
            }
            if (matchMedia("(pointer: fine)").matches) {
                terminal.focus();
            }
        },
    };
}
