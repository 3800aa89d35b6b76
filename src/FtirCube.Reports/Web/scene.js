// The page of one cube: its controls, the values under the pointer, and its tables.

const ALL_GASES = { name: "All clouds", all: true };
const AMOUNT_CAVEATS = { Unknown: "gives no amount", Approximate: "amounts are approximate" };

const gasChoice = new Choice("gas", found.length === 1 ? gases : [ALL_GASES, ...gases], () => {
  if (gasChoice.value.all && layerChoice.value.ofOneGas) layerChoice.value = LAYERS[0];
  showMap();
});
const layerChoice = new Choice(
  "layer",
  LAYERS.filter(layer => gases.length > 0 || !layer.ofOneGas),
  () => {
    if (gasChoice.value.all && layerChoice.value.ofOneGas) gasChoice.value = gasAt(map.selected) ?? gases[0];
    showMap();
  },
);
const quantityChoice = new Choice("quantity", QUANTITIES, showSpectrum);
const spectrumView = new SpectrumView();
const map = new MapView(byId("map"), { onPoint: showValues, onSelect: showSpectrum });

const namesOf = some => (some.length > 4 ? `${some.length} gases` : some.map(gas => gas.name).join(", "));

/** The chosen gas; with all of them, the one most surely in this pixel. */
function gasAt({ x, y }) {
  const present = found.filter(gas => gas.is(DETECTED, x, y));
  return gasChoice.value.all ? leastBy(present, gas => -gas.score.at(gas.blockOf(x, y)) || 0) : gasChoice.value;
}

function showMap() {
  const choice = gasChoice.value;
  const step = Math.max(1, ...(choice.all ? found : [choice]).map(gas => gas.step));
  map.show(layerChoice.value.paint(choice));
  const thinned = step > 1 ? `, and one pixel stands for each block of ${step} × ${step}` : "";
  byId("map-note").textContent = `Point for values; click or use the arrow keys for a spectrum. Values are rounded${thinned}.`;
  map.select(map.selected);
}

async function showSpectrum() {
  map.markSource(await spectrumView.show(gasAt(map.selected), map.selected, quantityChoice.value));
}

function showValues({ x, y }) {
  const gas = gasAt({ x, y }),
    reasons = qualityReasons(qualityAt(x, y)).join(", ");
  const values = isUnusable(x, y)
    ? []
    : [
        ...(gas ? gasValues(gas, x, y) : []),
        ["Background", thermal.textAt(x, y)],
        ["Contrast with the air", `${fixed(thermal.kelvinAt(x, y) - data.airKelvin, 1)} K`],
      ];
  byId("readout").replaceChildren(
    element("h2", {}, joined([`x ${x}, y ${y}`, verdict(x, y), reasons])),
    element(
      "dl",
      {},
      values.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", { title: value }, value))),
    ),
  );
}

function verdict(x, y) {
  if (isUnusable(x, y)) return "unusable pixel";
  const chosen = gasChoice.value.all ? gases : [gasChoice.value];
  const present = chosen.filter(gas => gas.is(DETECTED, x, y));
  if (present.length > 0) return `${namesOf(present)} detected`;
  const hidden = hiddenAt(chosen, x, y);
  if (hidden.length > 0) return `cannot see ${namesOf(hidden)} here`;
  return gasChoice.value.all ? "no gas detected" : `${chosen[0].name} not detected`;
}

function gasValues(gas, x, y) {
  const block = gas.blockOf(x, y),
    twoDigits = value => number(value, 2);
  const column = gas.column?.at(block),
    uncertainty = gas.uncertainty?.at(block);
  return [
    [`Column of ${gas.name}`, Number.isFinite(column) ? `${number(column)} ± ${twoDigits(uncertainty)} ppm·m` : "–"],
    ["Score", gas.score.text(block, value => (Math.abs(value) < 10 ? fixed(value, 1) : twoDigits(value)), "σ")],
    ["Correlation", gas.correlation.text(block, value => fixed(value, 2), "")],
    ["Detection limit", gas.limit.text(block, twoDigits, "ppm·m")],
  ];
}

/** Selects the detected pixel nearest a cloud's centroid, which itself may lie outside a curved cloud. */
function visit(cloud) {
  const gas = gases.find(candidate => candidate.name === cloud.gas);
  const placeOf = pixel => ({ x: pixel % data.width, y: Math.floor(pixel / data.width) });
  const distance = ({ x, y }) => (gas.is(DETECTED, x, y) ? Math.hypot(x - cloud.x, y - cloud.y) : Infinity);
  gasChoice.value = gas;
  map.selected = placeOf(leastBy(quality.keys(), pixel => distance(placeOf(pixel))));
  showMap();
  byId("map").scrollIntoView({ block: "nearest" });
}

function featureButton({ x, y }) {
  const onclick = () => {
    map.select({ x: Math.round(x), y: Math.round(y) });
    byId("map").scrollIntoView({ block: "nearest" });
  };
  return element("button", { onclick }, `${fixed(y, 1)}, ${fixed(x, 1)}`);
}

function cloudTable() {
  if (data.clouds.length === 0) return "No cloud was detected.";
  const pair = (first, sign, second, digits = 3) => (first === null ? "–" : `${number(first)} ${sign} ${number(second, digits)}`);
  const colourOf = cloud => gases.find(gas => gas.name === cloud.gas).colour;
  const columns = [
    { name: "Gas", cell: cloud => [dot(colourOf(cloud)), element("button", { onclick: () => visit(cloud) }, cloud.gas)] },
    { name: "Pixels", cell: cloud => (cloud.touchesEdge ? "≥ " : "") + whole(cloud.pixels) },
    { name: "Centre y, x (pixel)", cell: cloud => `${fixed(cloud.y, 1)}, ${fixed(cloud.x, 1)}` },
    { name: "Width × height (mrad)", needs: "widthMrad", cell: cloud => pair(cloud.widthMrad, "×", cloud.heightMrad) },
    { name: "Width × height (m)", needs: "widthM", cell: cloud => pair(cloud.widthM, "×", cloud.heightM) },
    { name: "Peak (ppm·m)", cell: cloud => number(cloud.peak) },
    { name: "Mean (ppm·m)", cell: cloud => number(cloud.mean) },
    { name: "Mass (kg)", needs: "massKg", cell: cloud => pair(cloud.massKg, "±", cloud.massUncertaintyKg, 2) },
    { name: "Confidence (σ)", cell: cloud => number(cloud.confidence) },
  ].filter(({ needs }) => !needs || data.clouds.some(cloud => cloud[needs] !== null));
  const leftOut = data.cloudCount - data.clouds.length;
  return element(
    "div",
    {},
    table(
      columns.map((column, index) => ({ ...column, numeric: index > 0 })),
      data.clouds,
      10,
    ),
    data.clouds.some(cloud => cloud.touchesEdge) &&
      element(
        "p",
        { className: "note" },
        "≥ marks a cloud that reaches the edge of the view, so its size and mass are lower bounds.",
      ),
    leftOut > 0 && element("p", { className: "note" }, `summary.json has ${whole(leftOut)} more, of lower confidence.`),
  );
}

function limitTable() {
  const blindShare = gas => gas.states.filter(state => state & CANNOT_SEE).length / gas.states.length;
  const absence = gas => (blindShare(gas) === 1 ? "cannot see" : "not detected");
  const result = gas => (gas.pixels > 0 ? `detected in ${counted(gas.pixels, "pixel")}` : absence(gas));
  return table(
    [
      { name: "Gas", cell: gas => gas.name },
      { name: "Result", cell: result },
      { name: "Reference", cell: gas => joined([gas.source, AMOUNT_CAVEATS[gas.amount]]) },
      { name: "Median detection limit (ppm·m)", numeric: true, cell: gas => number(gas.limit.quantile(0.5), 2) },
      { name: "Cannot see (% of the view)", numeric: true, cell: gas => number(100 * blindShare(gas), 2) },
    ],
    gases,
  );
}

function fillTables() {
  byId("clouds").append(cloudTable());
  byId("limits").append(limitTable());
  byId("unidentified").hidden = data.unidentified.length === 0;
  byId("unidentified").append(
    table(
      [
        { name: "Centre y, x (pixel)", cell: featureButton },
        { name: "Pixels", numeric: true, cell: feature => whole(feature.pixels) },
        { name: "Strongest at (cm⁻¹)", numeric: true, cell: feature => fixed(feature.wavenumber, 1) },
        { name: "Score (σ)", numeric: true, cell: feature => number(feature.score) },
      ],
      data.unidentified,
    ),
  );
  byId("corrections").append(
    table(
      [
        { name: "Correction", cell: correction => correction.name.replaceAll("_", " ") },
        { name: "Ran", cell: correction => (correction.ran ? "yes" : "no") },
        { name: "Pixels", numeric: true, cell: correction => whole(correction.pixels) },
        { name: "Scans", numeric: true, cell: correction => whole(correction.scans) },
      ],
      data.corrections,
    ),
  );
}

const unexplained = data.unidentified.length > 0 ? `, ${counted(data.unidentified.length, "unidentified feature")}` : "";
describePage({
  kind: "report",
  name: data.cube,
  warnings: data.warnings,
  title: (found.length > 0 ? `${counted(data.cloudCount, "cloud")} of ${namesOf(found)}` : "No gas detected") + unexplained,
  facts: [
    data.time !== null && utc(data.time),
    `${data.width} × ${data.height} pixels`,
    `${fixed(band[0], 0)} to ${fixed(band[1], 0)} cm⁻¹`,
    `air at ${fixed(data.airKelvin, 1)} K (${data.airSource})`,
    `${counted(gases.length, "gas", "gases")} looked for by ${data.method}`,
  ],
  provenance: [...data.provenance, { name: "computed on", value: data.device }],
});
fillTables();
map.resize(data.width, data.height);
map.selected = fits.find(fit => fit.gas === found[0]?.name) ?? { x: data.width >> 1, y: data.height >> 1 };
showMap();
