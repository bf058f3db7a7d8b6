// The permanent files: one at a time as --put and --get move them, or the whole user pack.

import { operand, runCommand } from "./commands.js";
import { abridge, byId, download, find, onPick, onSubmit } from "./dom.js";

/** @import { Station } from "./station.js" */

const STATUS_DAMAGED = 1;

const lowerCase = find("file-ascii", HTMLInputElement);
const textOptions = () => (lowerCase.checked ? ["--ascii"] : []);

/**
 * @param {string} status
 * @param {string} messages
 */
function say(status, messages = "") {
    byId("files-status").textContent = status;
    byId("files-messages").textContent = abridge(messages);
}

/** @param {Station} station */
async function showCatalogue(station) {
    const files = [new File(["LIST.\nCATLIST.\n"], "deck")];
    const { printed, messages } = await station.submit({ args: ["submit", "deck"], files });
    const [catalogue] = printed.replace(/^\f.*\n+/, "").split("\f"); // between title and dayfile
    byId("catalogue").textContent = messages || catalogue;
}

/**
 * @param {Station} station
 * @param {File} file
 */
async function put(station, file) {
    const suggestion = file.name
        .replace(/\..*|[^a-z\d]/gi, "")
        .slice(0, 7)
        .toUpperCase();
    const name = prompt(
        "Name of the permanent file. It replaces any other of that name.",
        suggestion,
    );
    if (name !== null) {
        say("Storing…");
        const args = ["submit", ...textOptions(), `--put=${name}=${operand(file)}`];
        const { status, messages } = await station.submit({ args, files: [file] });
        say(status === 0 ? `${name.toUpperCase()} is stored.` : "Nothing was stored.", messages);
        await showCatalogue(station);
    }
}

/** @param {Station} station */
async function get(station) {
    const name = find("file-name", HTMLInputElement).value.trim().toUpperCase();
    const suffix = find("file-form", HTMLSelectElement).value;
    const args = ["submit", ...textOptions(), `--get=${name}=/out/${name}${suffix}`];
    say("Fetching…");
    const { files, messages } = await station.submit({ args, files: [] });
    files.forEach((file) => download(file.name, file));
    say(files.length > 0 ? `${files[0].name} is downloaded.` : "Nothing was fetched.", messages);
}

/**
 * The system checks the pack on a machine of its own before the present one is given up.
 * @param {Station} station
 * @param {File} file
 */
async function takePack(station, file) {
    say(`Checking ${file.name}…`);
    const files = [new File([file], "upload/user.pack")];
    const check = await runCommand({ args: ["disk", "check", "upload"], files, writable: true });
    const report = check.printed + check.messages;
    if (check.status > STATUS_DAMAGED) {
        say(`${file.name} was refused. Your files are as they were.`, report);
    } else if (confirm(`Replace all your permanent files here with those of ${file.name}?`)) {
        station.deadstart(file);
        await showCatalogue(station);
        say(`${file.name} is now the user pack.`, check.status === 0 ? "" : report);
    } else {
        say("");
    }
}

/** @param {Station} station */
export function startFiles(station) {
    onPick("put-file", ([file]) => put(station, file));
    onSubmit("get-form", () => get(station));
    onPick("open-pack", ([file]) => takePack(station, file));
    byId("save-pack").onclick = () => station.send({ kind: "copy pack" });
    station.listen(({ pack }) => pack && download("user.pack", pack));
    byId("erase-pack").onclick = async () => {
        if (confirm("Erase all your permanent files and accounts here?")) {
            station.deadstart(new Blob());
            await showCatalogue(station);
            say("The user pack is blank again.");
        }
    };
    return { show: () => showCatalogue(station) };
}
