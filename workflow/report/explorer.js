// The explorer's controls. pipeline/replication/report/explorer.py prepares all that they show.
// Text enters the page as text, never as markup, since a user's names are among it.

const CONTROLS = ["study", "convention", "weights", "method", "date"];

const part = (id) => document.getElementById(id);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function say(id, text) {
  part(id).textContent = text;
  part(id).hidden = !text;
}

function unpack(id) {
  const bytes = Uint8Array.from(atob(part(id).textContent), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

/** Offer these [value, text] pairs. The control keeps its value if that is still among them. */
function offer(id, pairs, otherwise) {
  const before = part(id).value;
  part(id).replaceChildren(...pairs.map(([value, text]) => new Option(text, value)));
  part(id).value = pairs.some(([value]) => value === before) ? before : otherwise;
}

function offerChoices(study) {
  const named = (names, text) => names.map((name) => [name, capitalised(text(name))]);
  const dateName = (date) => {
    if (date === study.event) return `${date}: the event`;
    return date === study.placebo ? `${date}: the study's own placebo` : `${date}: placebo`;
  };
  const conventions = Object.keys(data.conventions);
  offer("convention", named(conventions, (name) => data.conventions[name]), study.convention);
  offer("weights", named(study.weights, (name) => data.weights[name]), study.weights[0]);
  offer("method", named(study.methods, (name) => data.methods[name].name), study.method);
  offer("date", named(study.dates.toReversed(), dateName), study.event);
  part("date").value = study.event;
}

function choice() {
  const chosen = Object.fromEntries(CONTROLS.map((id) => [id, part(id).value]));
  return { ...chosen, study: data.studies[part("study").selectedIndex] };
}

/** In the query, so that the choices outlast a jump to another part of the page. */
function writeAddress() {
  const query = new URLSearchParams(CONTROLS.map((id) => [id, part(id).value]));
  if (part("whole").checked) query.set("whole", "yes");
  history.pushState(null, "", `?${query}#explore`);
  say("bad-link", "");
}

/** What the address leaves out is the study's own choice. */
function readAddress() {
  const query = new URLSearchParams(location.search);
  const lacking = [];
  for (const id of CONTROLS) part(id).replaceChildren();
  offer("study", data.studies.map((study) => [study.name, study.title]), data.studies[0].name);
  for (const id of CONTROLS) {
    const wanted = query.get(id);
    if ([...part(id).options].some(({ value }) => value === wanted)) part(id).value = wanted;
    else if (wanted !== null) lacking.push(`${id} “${wanted}”`);
    if (id === "study") offerChoices(choice().study);
  }
  part("whole").checked = query.has("whole");
  const notice = `This report has no ${lacking.join(" or ")}, so it shows another fit than the link asks for.`;
  say("bad-link", lacking.length ? notice : "");
  show();
}

/** A method that has its own weights is stored once, under whichever set allows it. */
function fitOf({ study, convention, weights, date }, method) {
  const sets = data.methods[method].ownWeights ? study.weights : [weights];
  return sets.map((set) => study.fits[[convention, set, date, method].join("|")]).find(Boolean);
}

function fillTable(id, caption, header, rows) {
  const head = (scope) => (text) => element("th", { scope }, text);
  const line = ([first, ...cells]) =>
    element("tr", {}, head("row")(first), ...cells.map((text) => element("td", {}, text)));
  part(id).replaceChildren(
    element("caption", {}, caption),
    element("thead", {}, element("tr", {}, ...header.map(head("col")))),
    element("tbody", {}, ...rows.map(line)),
  );
}

function showFinding(chosen) {
  const method = data.methods[chosen.method];
  const fit = fitOf(chosen, chosen.method);
  say("answer", fit?.answer ?? `${method.label} needs a longer history than ${chosen.date} leaves.`);
  say("caveat", fit?.caveat ?? "Choose a later date, or another method.");
  say("closer", chosen.study.contests[`${chosen.convention}|${chosen.weights}`]?.closer[chosen.date] ?? "");
  say("donors", fit?.donors ?? "");
  const own = `${method.label} sets its own weights. Your choice of weights applies to SBC and SC beside it.`;
  say("instead", method.ownWeights ? own : "");
}

function showFits(chosen) {
  const { study, date } = chosen;
  const among = (names) =>
    names
      .map((name) => ({ method: data.methods[name], fit: fitOf(chosen, name), chosen: name === chosen.method }))
      .filter(({ fit }) => fit);
  const gap = study.inPercent ? "Gap (%)" : "Gap";
  say("paths-title", `${study.outcome}: observed, and counterfactual`);
  say("gaps-title", `Observed less counterfactual${study.inPercent ? ", in percent" : ""}`);
  drawFits(study, date, among([...new Set([chosen.method, ...data.paper])]), part("whole").checked);

  const rows = fitOf(chosen, chosen.method)?.rows ?? [];
  const label = data.methods[chosen.method].label;
  fillTable("by-period", `${label}, by period`, ["Period", "Observed", "Counterfactual", gap], rows);
  const columns = date === study.event ? ["Mean effect", "Interval (level)"] : ["Mean gap", "RMSE"];
  const summaries = among(study.methods).map(({ method, fit }) => [method.label, ...fit.summary]);
  fillTable("by-method", "Every method, in percent", ["Method", ...columns], summaries);
}

function showNotes({ study }) {
  const notes = study.notes.map((note) => element("p", { className: "notice" }, note));
  if (notes.length) notes.unshift(element("p", {}, `Warnings and notes on this study, as treated after ${study.event}:`));
  part("study-notes").replaceChildren(...notes);
  part("own-page").hidden = !study.page;
  part("own-page").querySelector("a").href = study.page;
}

function showContest({ study, convention, weights, date }) {
  const contest = study.contests[`${convention}|${weights}`];
  say("contest-date", contest?.at[date] ?? "");
  say("contest-overall", contest?.overall ?? "The sample is too short to compare them in placebos.");
  part("contest-figure").hidden = !contest;
  if (!contest) return;
  drawContest(study, date, contest, data.methods);
  part("contest").removeAllListeners("plotly_click");
  part("contest").on("plotly_click", ({ points }) => {
    part("date").value = points[0].text;
    changed();
  });
}

function claimItem(claim, convention) {
  const badge = element("span", { className: "verdict" }, claim.verdict);
  badge.dataset.verdict = claim.verdict;
  const outcome = `Under the ${data.conventions[convention]}, it ${claim.under[convention]}.`;
  const links = claim.evidence.flatMap(([href, text], at) => [at ? ", " : "Evidence: ", element("a", { href }, text)]);
  return element(
    "li",
    {},
    element("p", {}, badge, " ", element("b", {}, claim.published), ` ${outcome}`),
    element("small", {}, `Criterion: ${claim.criterion} ${claim.replicated}. ${claim.remark ?? ""}`),
    element("small", {}, ...links),
  );
}

function claimsScope({ study, method, date }, claims) {
  if (!claims.length) return "None of the original's claims rests on this choice.";
  const scope = ["A verdict weighs both conventions."];
  if (!data.paper.includes(method)) {
    scope.unshift(`The original makes no claim about ${data.methods[method].label}: these are about SBC and SC.`);
  }
  if (date !== study.event && date !== study.placebo) {
    scope.unshift(`The original's placebo is dated ${study.placebo}, not ${date}. These are its claims about placebos.`);
  }
  return scope.join(" ");
}

function showClaims(chosen) {
  const kind = chosen.date === chosen.study.event ? "event" : "placebo";
  const claims = chosen.study.claims.filter((claim) => claim.date === kind);
  say("claims-scope", claimsScope(chosen, claims));
  const items = (central) =>
    claims.filter((claim) => claim.central === central).map((claim) => claimItem(claim, chosen.convention));
  part("central-claims").replaceChildren(...items(true));
  part("other-claims").replaceChildren(...items(false));
  part("more-claims").hidden = claims.every((claim) => claim.central);
  if (!claims.some((claim) => claim.central)) part("more-claims").open = true;
}

let shownQuery;

function show() {
  shownQuery = location.search;
  const chosen = choice();
  for (const section of [showFinding, showFits, showNotes, showContest, showClaims]) section(chosen);
}

function changed() {
  writeAddress();
  show();
}

const data = JSON.parse(await unpack("packed-results"));
document.head.append(element("script", {}, await unpack("packed-plotly")));
part("study").addEventListener("change", () => offerChoices(choice().study));
part("explorer").addEventListener("change", changed);
addEventListener("popstate", () => location.search === shownQuery || readAddress());
part("explorer").hidden = false;
readAddress();
part("no-explorer").hidden = true;
// The explorer has pushed down what follows it. After a reload, the browser finds the place itself.
if (performance.getEntriesByType("navigation")[0]?.type === "navigate") {
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
