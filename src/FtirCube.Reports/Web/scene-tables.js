// The tables of one cube's page.

const AMOUNT_CAVEATS = { Unknown: "gives no amount", Approximate: "amounts are approximate" };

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
  return element("button", { onclick }, `${fixed(y, 0)}, ${fixed(x, 0)}`);
}

function cloudTable() {
  const { clouds } = data;
  if (clouds.length === 0) return "No cloud was detected.";
  const size = (width, height) => (width === null ? "–" : `${number(width, 2)} × ${number(height, 2)}`);
  const angularSize = cloud => size(cloud.widthMrad, cloud.heightMrad);
  const colourOfCloud = cloud => gases.find(gas => gas.name === cloud.gas).colour;
  const { unit, perKg } = massUnit(clouds.map(cloud => cloud.massKg));
  const massOf = cloud => (cloud.massKg === null ? "–" : measured(perKg * cloud.massKg, perKg * cloud.massUncertaintyKg));
  const numbers = [
    { name: "Pixels", cell: cloud => (cloud.touchesEdge ? "≥ " : "") + whole(cloud.pixels) },
    { name: "Centre y, x (pixel)", cell: cloud => `${fixed(cloud.y, 0)}, ${fixed(cloud.x, 0)}` },
    { name: "Width × height (mrad)", needs: cloud => cloud.widthMrad && !cloud.widthM, cell: angularSize },
    { name: "Width × height (m)", needs: cloud => cloud.widthM, cell: cloud => size(cloud.widthM, cloud.heightM) },
    { name: "Peak (ppm·m)", needs: cloud => cloud.peak, cell: cloud => number(cloud.peak, 2) },
    { name: "Mean (ppm·m)", needs: cloud => cloud.peak, cell: cloud => number(cloud.mean, 2) },
    { name: `Mass (${unit})`, needs: cloud => cloud.massKg, cell: massOf },
    { name: "Confidence (σ)", cell: cloud => number(cloud.confidence, 2) },
  ];
  const columns = [
    { name: "Gas", cell: cloud => element("button", { onclick: () => visit(cloud) }, dot(colourOfCloud(cloud)), cloud.gas) },
    ...numbers.map(column => ({ ...column, numeric: true })),
    { name: "Gas temperature", needs: cloud => cloud.temperature, cell: cloud => cloud.temperature ?? "–" },
    { name: "May be", needs: cloud => cloud.candidates, cell: cloud => cloud.candidates ?? "–" },
  ];
  const leftOut = data.cloudCount - clouds.length;
  return element(
    "div",
    {},
    table(columns, clouds, 10),
    clouds.some(cloud => cloud.touchesEdge)
      && note("≥ marks a cloud that reaches the edge of the view, so its size and mass are lower bounds."),
    ...data.cloudNotes.map(text => note(text)),
    leftOut > 0 && note(`summary.json has ${whole(leftOut)} more, of lower confidence.`),
  );
}

function listLimits() {
  const wanted = byId("filter").value.toLowerCase();
  const result = gas =>
    (gas.pixels > 0 ? `detected in ${counted(gas.pixels, "pixel")}` : gas.blindShare === 1 ? "cannot see" : "not detected");
  const columns = [
    { name: "Gas", cell: gas => gas.name },
    { name: "Result", cell: result },
    { name: "Reference", cell: gas => joined([gas.source, AMOUNT_CAVEATS[gas.amount]]) },
    { name: "Median detection limit (ppm·m)", numeric: true, cell: gas => number(gas.medianLimit, 2) },
    { name: "Cannot see (% of the view)", numeric: true, cell: gas => number(100 * gas.blindShare, 2) },
  ];
  byId("limits").replaceChildren(table(columns, data.gases.filter(gas => gas.name.toLowerCase().includes(wanted)), 20));
}

function fillTables() {
  byId("clouds").append(cloudTable());
  Object.assign(byId("filter"), { oninput: listLimits, hidden: data.gases.length <= 20 });
  listLimits();
  byId("limits-note").textContent =
    LIMIT_MEANING + (gases.length < data.gases.length ? " The maps of the gases that were not found are only in result.h5." : "");
  byId("unidentified").hidden = data.unidentified.length === 0;
  byId("unidentified").append(
    table(
      [
        { name: "Centre y, x (pixel)", cell: featureButton },
        { name: "Pixels", numeric: true, cell: feature => whole(feature.pixels) },
        { name: "Strongest at (cm⁻¹)", numeric: true, cell: feature => fixed(feature.wavenumber, 0) },
        { name: "Score (σ)", numeric: true, cell: feature => number(feature.score, 2) },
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
