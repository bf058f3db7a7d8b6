// A COMPASS program on the bare CPU: `bare` draws its timeline, and steps.c gives what the units
// and registers hold in each cycle of it.

import { runCommand } from "./commands.js";
import { byId, count, find, make, onSubmit } from "./dom.js";
import { fetchExample, listExamples } from "./examples.js";

/**
 * @typedef {object} Instruction
 * @property {number} issue
 * @property {number} start
 * @property {number} release  the last cycle in which its unit is busy
 * @property {number} result
 * @property {string} unit
 * @property {string} text
 * @property {HTMLElement} row
 */

const SPAN = 400; // cycles that are drawn and stepped at a time
const LEAD = 200; // cycles before those, whose instructions may be still at work
const LIMIT = 10000000;
const BAND_COLUMNS = 40; // as in emu/bare/chart.h
const UNITS = [
    "branch",
    "boolean",
    "shift",
    "add",
    "long add",
    "divide",
    "multiply 1",
    "multiply 2",
    "increment 1",
    "increment 2",
];

const editor = find("program", HTMLTextAreaElement);
const menu = find("program-examples", HTMLSelectElement);
const slider = find("cycle", HTMLInputElement);
const cursor = document.createElementNS("http://www.w3.org/2000/svg", "rect");

/** @type {AbortController | undefined} */
let running;
let source = "";
let lastCycle = 0;
/** @type {Instruction[]} */
let instructions = [];
/** @type {{cycle: number, registers: string[]}[]} */
let states = [];

/** @param {string} printed */
function readSteps(printed) {
    instructions = [];
    states = [];
    for (const line of printed.split("\n").filter(Boolean)) {
        const [release, ...fields] = line.split("\t");
        if (fields.length > 0) {
            const [issue, start, result] = fields.map(Number);
            const [unit, text] = fields.slice(4);
            const row = make("tr", "", ...fields.map((field) => make("td", "", field)));
            instructions.push({ issue, start, release: Number(release), result, unit, text, row });
        } else if (line.startsWith("@")) {
            states.push({ cycle: Number(line.slice(1)), registers: [] });
        } else if (/^[ABX]\d=/.test(line)) {
            states.at(-1)?.registers.push(line);
        }
    }
    byId("trace").replaceChildren(...instructions.map(({ row }) => row));
}

/** @param {number} cycle */
function showUnits(cycle) {
    const busy = instructions.filter(({ issue, release }) => issue <= cycle && cycle <= release);
    const tiles = UNITS.map((unit) => {
        const held = busy.findLast((instruction) => instruction.unit === unit);
        const work = held && cycle < held.start ? "waits" : "executes";
        const name = make("span", "", held ? `${unit} ${work}` : unit);
        return make("li", held ? work : "", name, make("code", "", held?.text ?? "free"));
    });
    byId("units").replaceChildren(...tiles);
}

/**
 * The emulator works a result out when its instruction issues, but the register gets it only later.
 * @param {number} index  of the register
 * @param {number} cycle
 */
function registerAt(index, cycle) {
    let line = states[0].registers[index];
    for (const { cycle: issue, registers } of states.filter((state) => state.cycle <= cycle)) {
        const setter = instructions.find((instruction) => instruction.issue === issue);
        const arrival = line.startsWith("X") ? setter?.result : setter?.release;
        if (registers[index] !== line && cycle < (arrival ?? 0)) {
            return { line, isReserved: true };
        }
        line = registers[index];
    }
    return { line, isReserved: false };
}

/** @param {number} cycle */
function showRegisters(cycle) {
    const cells = states[0].registers.map((_, index) => {
        const { line, isReserved } = registerAt(index, cycle);
        const [name, octal] = line.split(/[= ]/);
        // A word whose exponent is near the middle of the range is probably a floating-point number.
        const isFloating = /^(1[5-7]|2[0-2]|5[5-7]|6[0-2])/.test(octal) && name[0] === "X";
        const value = line.match(isFloating ? /floating (\S+)/ : /decimal (\S+)/)?.[1] ?? "";
        const cell = make(
            "div",
            "",
            make("b", "", name),
            make("span", "", octal),
            make("i", "", value),
        );
        cell.classList.toggle("reserved", isReserved);
        cell.classList.toggle("changed", line !== registerAt(index, cycle - 1).line);
        return cell;
    });
    const banks = ["X", "A", "B"].map((letter) =>
        make("div", "", ...cells.filter((cell) => cell.textContent?.startsWith(letter))),
    );
    byId("registers").replaceChildren(...banks);
}

/**
 * Scrolls only the box, and not the page, to show the element.
 * @param {HTMLElement} box
 * @param {Element} element
 */
function reveal(box, element) {
    const outer = box.getBoundingClientRect();
    const inner = element.getBoundingClientRect();
    const margin = 32;
    if (inner.top < outer.top + margin || inner.bottom > outer.bottom) {
        box.scrollTop += inner.top - outer.top - margin;
    }
    if (inner.left < outer.left || inner.left > outer.right - margin) {
        box.scrollLeft += inner.left - outer.left - outer.width / 2;
    }
}

/**
 * The chart's only paths are its grid: a line before each column of a band, and one after the last.
 * @param {number} column
 */
function moveCursor(column) {
    const grid = byId("timeline").querySelectorAll("path");
    const index = column + Math.floor(column / BAND_COLUMNS);
    if (index + 1 < grid.length) {
        const { x, y, height } = grid[index].getBBox();
        const place = { x, y, height, width: grid[index + 1].getBBox().x - x, class: "cursor" };
        Object.entries(place).forEach(([name, value]) => cursor.setAttribute(name, String(value)));
        grid[index].parentNode?.append(cursor);
        reveal(byId("timeline"), cursor);
    }
}

/** @param {number} wanted */
async function goTo(wanted) {
    const cycle = Math.min(Math.max(wanted, 0), lastCycle);
    const from = cycle - (cycle % SPAN);
    if (from !== Number(slider.min) && !(await run(from))) {
        return;
    }
    const latest = instructions.findLast(({ issue }) => issue <= cycle);
    slider.valueAsNumber = cycle;
    byId("cycle-number").textContent = `Cycle ${cycle}`;
    instructions.forEach(({ row }) => row.classList.toggle("current", row === latest?.row));
    showUnits(cycle);
    showRegisters(cycle);
    moveCursor(cycle - from);
    if (latest) {
        reveal(byId("trace-box"), latest.row);
    }
}

/** @param {File | undefined} chart */
async function showTimeline(chart) {
    const picture = chart && new DOMParser().parseFromString(await chart.text(), "image/svg+xml");
    byId("timeline").replaceChildren(picture?.documentElement ?? "");
    byId("timeline").hidden = !picture;
}

/**
 * Runs the program, and looks at the cycles from this one on. False if there is nothing to step.
 * @param {number} from
 */
async function run(from) {
    running?.abort();
    const { signal } = (running = new AbortController());
    const files = [new File([source], "program")];
    const options = [`--from=${from}`, `--span=${SPAN}`, `--limit=${LIMIT}`, "--show=all"];
    const lead = Math.min(from, LEAD);
    const [bare, steps] = await Promise.all([
        runCommand(
            { args: ["bare", ...options, "--timeline=/out/chart.svg", "program"], files },
            { signal },
        ),
        runCommand(
            { args: ["steps", "program", `${from - lead}`, `${lead + SPAN}`], files },
            { signal },
        ),
    ]);
    if (signal.aborted) {
        return false;
    }
    const [, cycles, issued] = bare.printed.match(/^cycles=(\d+)\ninstructions=(\d+)/m) ?? [];
    await showTimeline(bare.files[0]);
    readSteps(steps.printed);
    lastCycle = Number(cycles) - 1;
    slider.min = String(from);
    slider.max = String(Math.min(from + SPAN - 1, lastCycle));
    byId("stepper").hidden = byId("trace-box").hidden = states.length === 0;
    byId("program-messages").textContent = bare.messages;
    byId("results").textContent = bare.printed;
    byId("program-status").textContent = cycles
        ? `${count(+issued, "instruction")} in ${count(+cycles, "cycle")} of 100 ns.`
        : "The program was not run.";
    return states.length > 0;
}

async function startProgram() {
    source = editor.value;
    byId("program-status").textContent = "Running…";
    if (await run(0)) {
        await goTo(0);
    }
}

async function startExample() {
    editor.value = await (await fetchExample(`${menu.value}.cmp`)).text();
    await startProgram();
}

export function startScoreboard() {
    const now = () => slider.valueAsNumber;
    const nextIssue = () => instructions.find(({ issue }) => issue > now())?.issue;
    onSubmit("program-form", startProgram);
    menu.onchange = startExample;
    slider.oninput = () => goTo(now());
    byId("to-start").onclick = () => goTo(0);
    byId("cycle-back").onclick = () => goTo(now() - 1);
    byId("cycle-on").onclick = () => goTo(now() + 1);
    byId("instruction-on").onclick = () => goTo(nextIssue() ?? Number(slider.max) + 1);
    byId("to-end").onclick = () => goTo(lastCycle);
    return {
        async show() {
            if (menu.length === 0) {
                await listExamples(menu, ".cmp");
                [...menu.options]
                    .filter(({ value }) => /^(ball|pp-)/.test(value))
                    .forEach((option) => option.remove());
                menu.value = "loop";
                await (editor.value === "" ? startExample() : undefined);
            }
        },
    };
}
