// The example decks and programs, which tools/web copies to examples/ and names in its index.

import { fetchFile } from "./commands.js";

/**
 * Adds the examples with this suffix to a menu.
 * @param {HTMLSelectElement} menu
 * @param {string} suffix
 */
export async function listExamples(menu, suffix) {
    const names = (await (await fetchFile("examples/index.txt")).text()).split("\n");
    for (const name of names.filter((each) => each.endsWith(suffix))) {
        menu.add(new Option(name.slice(0, -suffix.length)));
    }
}

/** @param {string} name */
export async function fetchExample(name) {
    return new File([await fetchFile(`examples/${name}.txt`)], name);
}
