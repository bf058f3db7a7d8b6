// The console's two screens, and its keyboard.

import { byId, find, make } from "./dom.js";
import { fetchExample } from "./examples.js";

/** @import { Station } from "./station.js" */

const KEY_ROWS = ["1234567890", "QWERTYUIOP", "ASDFGHJKL=", "ZXCVBNM,./", "+-*()"];
const CLEAR = "["; // the left blank key
/** @type {Record<string, string>} */
const NAMED_KEYS = { Enter: "\n", Backspace: "\b", Escape: CLEAR };
const WIDE_KEYS = { Clear: CLEAR, Space: " ", Rub: "\b", Return: "\n" };

/**
 * The drawn keys are for pointers and fingers, so Tab passes them by.
 * @param {(keys: string) => void} press
 */
function drawKeyboard(press) {
    /** @param {string} label @param {string} key */
    const button = (label, key) => {
        const element = make("button", label.length > 1 ? "wide" : "", label);
        element.tabIndex = -1;
        element.onclick = () => {
            press(key);
            byId("desk").focus({ preventScroll: true });
        };
        return element;
    };
    const rows = KEY_ROWS.map((row) => [...row].map((key) => button(key, key)));
    rows.at(-1)?.push(...Object.entries(WIDE_KEYS).map(([label, key]) => button(label, key)));
    byId("keyboard").append(...rows.map((keys) => make("div", "", ...keys)));
}

/** @param {Station} station */
function offerDemonstrations(station) {
    const ball = byId("ball");
    ball.onclick = async () => {
        const starts = ball.getAttribute("aria-pressed") !== "true";
        ball.setAttribute("aria-pressed", String(starts));
        byId("desk").focus({ preventScroll: true }); // the program reads the keyboard
        const source = await (await fetchExample("ball.cmp")).text();
        const job = `BALL.\nCOMPASS(L=0,A)\nRUNPP(LGO)\n~eor\n${source}`;
        station.send({ kind: "operate", text: starts ? job : "/DROP,PP.\n" });
    };
    const work = find("work", HTMLButtonElement);
    work.onclick = async () => {
        const files = await Promise.all(["modify.job", "primes.job"].map(fetchExample));
        await station.submit({ args: ["submit", ...files.map((file) => file.name)], files });
    };
}

/** @param {Station} station */
export function startConsole(station) {
    /** @param {string} text */
    const press = (text) => station.send({ kind: "press", text });
    const desk = byId("desk");
    desk.onkeydown = (event) => {
        const key = event.key.length === 1 ? event.key : NAMED_KEYS[event.key];
        if (key && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            press(key);
        }
    };
    drawKeyboard(press);
    for (const button of byId("displays").querySelectorAll("button")) {
        button.onclick = () => press(`${CLEAR}${button.dataset.keys}.\n`);
    }
    offerDemonstrations(station);
    station.listen(({ screens }) =>
        screens?.forEach(({ path, text }, index) => {
            const beam = find(`beam-${index}`, SVGPathElement);
            if (beam.getAttribute("d") !== path) {
                beam.setAttribute("d", path); // which costs a repaint even if it is the same
                byId(`screen-text-${index}`).textContent = text;
            }
        }),
    );
    return { show: () => desk.focus({ preventScroll: true }) };
}
