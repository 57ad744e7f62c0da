// The explorer's three plots. A period is placed by its position in the study's list of periods.

const MARKERS = ["circle", "square"];
const LEAD = 8; // the fewest periods shown before the chosen date

function methodLine(method, width) {
  const dash = method.dashes.map((length) => `${2 * length}px`).join(",");
  return { color: method.colour, width, dash: dash || "solid" };
}

function trace(study, name, x, y, style) {
  const text = x.map((at) => study.periods[at]);
  const hovertemplate = `${name}, %{text}: %{y:,.6~r}<extra></extra>`;
  return { type: "scatter", mode: "lines", name, x, y, text, hovertemplate, ...style };
}

function positions(start, values) {
  return values.map((_, offset) => start + offset);
}

/** The part of a trace that lies in the range, so that the vertical axis fits what is seen. */
function within([first, last], whole) {
  const seen = (_, index) => whole.x[index] >= first && whole.x[index] <= last;
  const [x, y, text] = [whole.x, whole.y, whole.text].map((values) => values.filter(seen));
  return { ...whole, x, y, text };
}

function shade(from, to) {
  const area = { type: "rect", yref: "paper", y0: 0, y1: 1, layer: "below", line: { width: 0 } };
  return { ...area, x0: from - 0.5, x1: to + 0.5, fillcolor: "#e9edf0" };
}

function draw(id, study, traces, [first, last], shapes, yaxis = {}) {
  const step = Math.ceil((last - first + 1) / (study.periods[0].length > 6 ? 3 : 6));
  const tickvals = positions(0, study.periods).filter((at) => (last - at) % step === 0);
  const ticktext = tickvals.map((at) => study.periods[at]);
  // Fixed ranges leave a finger free to scroll the page.
  const axis = { fixedrange: true, automargin: true, gridcolor: "#ddd", linecolor: "#555" };
  const range = [first - 0.5, last + 0.5];
  const layout = {
    font: { family: "system-ui, sans-serif", size: 13, color: "#1c1c1c" },
    margin: { l: 10, r: 20, t: 10, b: 30 },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", itemwidth: 40 },
    hovermode: "closest",
    hoverdistance: -1,
    dragmode: false,
    shapes,
    xaxis: { ...axis, range, tickvals, ticktext, ticks: "outside", showgrid: false, zeroline: false },
    yaxis: { ...axis, separatethousands: true, exponentformat: "none", ...yaxis },
  };
  const plot = document.getElementById(id);
  Plotly.react(plot, traces, layout, { displayModeBar: false, responsive: true });
  plot.removeAllListeners("plotly_afterplot");
  plot.on("plotly_afterplot", () => letScale(plot));
  letScale(plot);
}

/** Printing gives no time to redraw, so the style sheet scales the picture to the paper. */
function letScale(plot) {
  for (const layer of plot.querySelectorAll(".main-svg")) {
    layer.setAttribute("viewBox", `0 0 ${layer.getAttribute("width")} ${layer.getAttribute("height")}`);
  }
}

/** `shown` lists {method, fit, chosen}: the chosen method, and the original's two beside it. */
function drawFits(study, date, shown, whole) {
  const at = study.periods.indexOf(date);
  const last = Math.max(at, ...shown.map(({ fit }) => fit.start + fit.gap.length - 1));
  const range = [whole ? 0 : Math.max(0, at - Math.max(LEAD, last - at)), last];
  const lines = (part) =>
    shown.map(({ method, fit, chosen }) =>
      trace(study, method.label, positions(fit.start, fit[part]), fit[part], {
        mode: chosen || fit[part].length === 1 ? "lines+markers" : "lines",
        line: methodLine(method, chosen ? 2.5 : 1.5),
        marker: { size: 7, color: "white", line: { color: method.colour, width: 2 } },
      }),
    );
  const observed = trace(study, "Observed", positions(0, study.observed), study.observed, {
    line: { color: "black", width: 2 },
  });
  const seen = (traces) => traces.map((each) => within(range, each));
  const after = [shade(at + 1, last)];
  draw("paths", study, seen([observed, ...lines("counterfactual")]), range, after);
  draw("gaps", study, seen(lines("gap")), range, after, { rangemode: "tozero" });
}

function drawContest(study, date, contest, methods) {
  const x = contest.dates.map((each) => study.periods.indexOf(each));
  const traces = Object.entries(contest.errors).map(([name, errors], index) =>
    trace(study, methods[name].label, x, errors, {
      mode: "lines+markers",
      line: methodLine(methods[name], 1.5),
      marker: { size: 7, symbol: MARKERS[index] },
    }),
  );
  const at = study.periods.indexOf(date);
  const chosen = x.includes(at) ? [shade(at, at)] : [];
  // On a log scale, since one wild error at an early date would flatten all the others.
  const scale = { type: "log", tickformat: ",~r", minorloglabels: "complete" };
  const errors = Object.values(contest.errors).flat();
  if (Math.max(...errors) > 5 * Math.min(...errors)) scale.dtick = "D2"; // ticks at 1, 2 and 5
  draw("contest", study, traces, [x[0], x.at(-1)], chosen, scale);
}
