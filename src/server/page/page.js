// The page keeps the file and the token in memory, and sends them again for each thing that it asks of the server.
const byId = (id) => document.getElementById(id);
const number = (count) => count.toLocaleString("en-US");

/** The app may be mounted under a path, and asked for without the last slash. */
const BASE = location.origin + location.pathname.replace(/\/?$/, "/");
const DOWNLOADS = { json: ".json", csv: ".csv", ack: "-ack.edi", report: ".html" };
/** A reply that has begun says at its end what it lacks. */
const LAST_WARNINGS = /(?<=\n)(WARNING: .*\n)+$/;
const LAST_ERROR = /\n(?:ERROR: (.*)\n|(\{"objectType":"ERROR".*\})\n\]\n)$/;
const END_BYTES = 1 << 16;

let token = "";
/** The open file, and the address of its report. */
let opened;
/** Aborts what was asked about a file once another is opened. */
let asking = new AbortController();
let retry;

class Refusal extends Error {
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

async function ask(route, file, parameters, signal) {
  const query = new URLSearchParams({ fileName: file.name, ...parameters });
  const headers = { "Content-Type": "application/octet-stream", ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`${BASE}edi/${route}?${query}`, { method: "POST", headers, body: file, signal });
  if (response.ok) return response;
  throw new Refusal(await response.json().catch(() => ({ message: `the server answered ${response.status}` })));
}

const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Shows that work is going on, and what stopped it. Work that lacked the token is done again once there is one. */
async function attempt(doing, work) {
  const { signal } = asking;
  byId("status").textContent = doing;
  byId("problem").textContent = "";
  byId("unlock").hidden = true;
  try {
    await work(signal);
  } catch (error) {
    if (signal.aborted) return;
    const isLocked = error.code === "unauthorized";
    if (!isLocked || token) {
      const lost = "The server cannot be reached, or the file has changed since it was opened.";
      byId("problem").textContent = error instanceof Refusal ? sentence(error.message) : lost;
    }
    if (isLocked) {
      retry = () => attempt(doing, work);
      byId("unlock").hidden = false;
      byId("token").focus();
      byId("token").select();
    }
  } finally {
    if (!signal.aborted) byId("status").textContent = "";
  }
}

function sizeOf({ size }) {
  if (size < 1000) return `${size} bytes`;
  return size < 999_500 ? `${Math.round(size / 1e3)} kB` : `${(size / 1e6).toFixed(1)} MB`;
}

function show(file, report) {
  if (opened) URL.revokeObjectURL(opened.url);
  opened = file && { file, url: URL.createObjectURL(report) };
  for (const id of ["opened", "downloads", "result"]) byId(id).hidden = !file;
  byId("start").hidden = Boolean(file);
  byId("answer").hidden = true;
  for (const id of ["viewer", "matches"]) byId(id).replaceChildren();
  if (!file) return;
  byId("name").textContent = file.name;
  byId("size").textContent = sizeOf(file);
  const frame = Object.assign(document.createElement("iframe"), { title: "Report", name: "report", src: opened.url });
  // In a sandbox it could not follow its own links. Its policy allows one script and no request.
  frame.addEventListener("load", () => takeDrops(frame.contentDocument));
  byId("viewer").append(frame);
}

function reset() {
  asking.abort();
  asking = new AbortController();
  for (const id of ["status", "problem"]) byId(id).textContent = "";
  show();
}

async function open(files) {
  const [file] = files;
  if (!file) return;
  reset();
  if (files.length > 1) {
    byId("problem").textContent = "Open one file at a time.";
    return;
  }
  await attempt(`Reading ${file.name}…`, async (signal) => {
    show(file, await (await ask("report", file, {}, signal)).blob());
    byId("path").focus();
  });
}

function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function download(route, signal) {
  const { file } = opened;
  const parameters = { schemaName: byId("schema").value, warningsInResponse: true };
  const blob = await (await ask(route, file, parameters, signal)).blob();
  const end = await blob.slice(-END_BYTES).text();
  const [warnings = ""] = LAST_WARNINGS.exec(end) ?? [];
  const name = file.name.replace(/(?<=.)\.(edi|x12|txt|dat)$/i, "") + DOWNLOADS[route];
  save(blob.slice(0, blob.size - new Blob([warnings]).size, blob.type), name);
  const [, line, object] = LAST_ERROR.exec(end.slice(0, end.length - warnings.length)) ?? [];
  const lacks = line ?? (object ? JSON.parse(object).message : warnings.replace(/^WARNING: /gm, "").trim());
  if (lacks) throw new Refusal({ message: `the download is incomplete: ${lacks}` });
}

function linkTo(index) {
  const href = `${opened.url}#segment/${index}`;
  return Object.assign(document.createElement("a"), { href, target: "report", textContent: index });
}

function tableOf(matches) {
  const columns = [
    ["Value", ({ text, truncated }) => text + (truncated ? "…" : "")],
    ["Meaning", ({ description }) => description],
    ["Name", ({ name }) => name],
    ["Segment", ({ index }) => index && linkTo(index)],
    ["Path", ({ path }) => path],
  ].filter(([, cell]) => matches.some((match) => cell(match) !== undefined));
  const table = document.createElement("table");
  const head = table.createTHead().insertRow();
  for (const [title] of columns) head.append(Object.assign(document.createElement("th"), { textContent: title }));
  const body = table.createTBody();
  for (const match of matches) {
    const row = body.insertRow();
    for (const [, cell] of columns) row.insertCell().append(cell(match) ?? "");
  }
  return table;
}

function showAnswer(heading, content) {
  byId("answer").hidden = false;
  byId("count").textContent = heading;
  byId("matches").replaceChildren(content);
}

let latestQuery = 0;

async function query(signal) {
  const mine = ++latestQuery;
  try {
    const [answer, error] = await (await ask("query", opened.file, { path: byId("path").value }, signal)).json();
    if (mine !== latestQuery) return;
    const { count, matches } = answer;
    const shown = count > matches.length ? `; the first ${number(matches.length)} are shown` : "";
    const heading = count === 0 ? "No matches" : `${number(count)} ${count === 1 ? "match" : "matches"}${shown}`;
    showAnswer(heading, count === 0 ? "" : tableOf(matches));
    if (error) throw new Refusal(error);
  } catch (error) {
    if (error.code !== "bad-path") throw error;
    const message = Object.assign(document.createElement("pre"), { textContent: error.message });
    if (mine === latestQuery) showAnswer("This path cannot be used", message);
  }
}

async function listSchemas() {
  const { components } = await (await fetch(`${BASE}openapi.json`)).json();
  const { examples, default: usual } = components.parameters.schemaName.schema;
  byId("schema").replaceChildren(...examples.map((name) => new Option(name, name, false, name === usual)));
}

const pasted = (text) => [new File([text], "pasted.edi")];
const hasFiles = (event) => event.dataTransfer.types.includes("Files");

function takeDrops(target) {
  target.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  target.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) document.body.classList.remove("dragging");
  });
  target.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dragging");
    open([...event.dataTransfer.files]);
  });
}

function onSubmit(id, act) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
}

onSubmit("paste", () => open(pasted(byId("text").value)));
onSubmit("query", () => attempt("Searching…", query));
onSubmit("unlock", () => {
  token = byId("token").value.trim();
  retry();
});
byId("choose").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  open([...target.files]);
  // Otherwise choosing the same file again, once it is mended, would do nothing.
  target.value = "";
});
byId("another").addEventListener("click", () => {
  reset();
  byId("choose").focus();
});
byId("close-answer").addEventListener("click", () => {
  byId("answer").hidden = true;
  byId("path").focus();
});
for (const button of document.querySelectorAll("[data-download]")) {
  const route = button.dataset.download;
  button.addEventListener("click", () => attempt("Preparing the download…", (signal) => download(route, signal)));
}

document.addEventListener("paste", (event) => {
  const { files } = event.clipboardData;
  const text = event.clipboardData.getData("text/plain");
  if (opened || (files.length === 0 && (!text || event.target.closest?.("input, textarea")))) return;
  event.preventDefault();
  open(files.length > 0 ? [...files] : pasted(text));
});
takeDrops(document);

byId("api").href = `${BASE}openapi.json`;
// Without the list, the default schema still works.
listSchemas().catch(() => undefined);
