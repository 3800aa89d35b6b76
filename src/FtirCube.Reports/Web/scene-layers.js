// A scene's maps, and how each layer is coloured.

/** The bits of a pixel's state, as GasLayers.cs writes them. */
const DETECTED = 1,
  CANNOT_SEE = 2;
const DO_NOT_USE = 1;
const FLAGGED = 0xe69f00;

const thermal = await unpackThermal(data.thermal, data.width, "background (K)");
const quality = await unpackBlob(data.quality);
const qualityAt = (x, y) => quality[y * data.width + x];
const isUnusable = (x, y) => (qualityAt(x, y) & DO_NOT_USE) !== 0;

const gases = await Promise.all(
  data.gases.map(async (packed, rank) => {
    const gas = { ...packed, states: await unpackBlob(packed.states), blockOf: blockFinder(data.width, packed.step) };
    for (const name of ["correlation", "score", "limit", "column", "uncertainty", "reference"])
      gas[name] = await Layer.unpack(packed[name]);
    gas.is = (state, x, y) => (gas.states[gas.blockOf(x, y)] & state) !== 0 && !isUnusable(x, y);
    return Object.assign(gas, gas.pixels > 0 ? { hue: hueOf(rank), colour: cssColour(hueOf(rank)[1]) } : { quiet: true });
  }),
);
const found = gases.filter(gas => gas.pixels > 0);

/** Names the bits of a quality value, all but "do not use". */
function qualityReasons(flags) {
  const inWords = name => name.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return data.qualityBits.filter((_, bit) => bit > 0 && flags & (1 << bit)).map(inWords);
}

/** The gases that make a pixel count as blind: any that was found, or with none found, at least half of those chosen. */
function hiddenAt(chosen, x, y) {
  const hidden = chosen.filter(gas => gas.is(CANNOT_SEE, x, y));
  if (chosen.some(gas => gas.pixels > 0)) return hidden.filter(gas => gas.pixels > 0);
  return 2 * hidden.length >= chosen.length ? hidden : [];
}

/** The clouds of some gases over the thermal image: their columns, or their scores where the reference gives no amount. */
function cloudLayer(chosen) {
  const shown = chosen.filter(gas => gas.pixels > 0),
    several = chosen.length > 1;
  const clouds = shown.map(gas => {
    const layer = gas.column ?? gas.score,
      name = several ? gas.name : gas.column ? "column" : "score";
    const label = `${name} (${gas.column ? "ppm·m" : "σ"})`;
    return {
      bar: new ColourBar(label, several ? gas.hue : data.colours.plasma, new RootScale(layer.high)),
      valueAt: (x, y) => (gas.is(DETECTED, x, y) ? layer.at(gas.blockOf(x, y)) : undefined),
    };
  });
  const named = several ? shown.slice(0, data.colours.hues.length) : [];
  return {
    colourAt: (x, y) =>
      isUnusable(x, y)
        ? BLACK
        : (cloudColourAt(clouds, x, y) ?? thermal.greyAt(x, y) | (hiddenAt(chosen, x, y).length > 0 ? HATCHED : 0)),
    bars: [...clouds.slice(0, data.colours.hues.length).map(cloud => cloud.bar), thermal.bar],
    keys: [KEYS.notDetected],
    unscaledKey: clouds.length > named.length && several ? "other gas, or no amount" : undefined,
    tags: named.map(gas => ({ name: gas.name, x: gas.crest[0], y: gas.crest[1] })),
  };
}

/** A value in every pixel, with the gas's clouds outlined. Where it has none, the thermal image shows through. */
function filledLayer(gas, layer, bar) {
  const colours = Array.from({ length: 256 }, (_, code) => bar.at(layer.decode(code)));
  const colourAt = (x, y) => {
    if (isUnusable(x, y)) return BLACK;
    const code = layer.codes[gas.blockOf(x, y)];
    return (
      (code ? colours[code] : thermal.greyAt(x, y)) |
      (gas.is(CANNOT_SEE, x, y) ? HATCHED : 0) |
      (gas.is(DETECTED, x, y) ? OUTLINED : 0)
    );
  };
  return { colourAt, bars: [bar] };
}

function limitLayer(gas) {
  const scale = new Scale(gas.limit.quantile(0.01), gas.limit.quantile(0.98), true);
  const layer = filledLayer(gas, gas.limit, new ColourBar("detection limit (ppm·m)", data.colours.viridis, scale));
  return gas.limit.codes.some(Boolean) ? layer : { ...layer, bars: [thermal.bar] };
}

function qualityLayer() {
  const counts = new Map();
  for (const flags of quality) if (flags) counts.set(flags, (counts.get(flags) ?? 0) + 1);
  const keys = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, 12)
    .map(([flags, count]) => [
      `${qualityReasons(flags).join(", ") || "unusable"}: ${whole(count)}`,
      cssColour(flags & DO_NOT_USE ? BLACK : FLAGGED),
    ]);
  return {
    colourAt: (x, y) => (isUnusable(x, y) ? BLACK : qualityAt(x, y) ? FLAGGED : thermal.greyAt(x, y)),
    bars: [thermal.bar],
    keys: [["good", KEYS.notDetected[1]], ...keys],
  };
}

const LAYERS = [
  { name: "Column", paint: choice => cloudLayer(choice.all ? gases : [choice]) },
  {
    name: "Correlation",
    ofOneGas: true,
    paint: gas =>
      filledLayer(gas, gas.correlation, new ColourBar("correlation (Pearson's r)", data.colours.diverging, new Scale(-1, 1))),
  },
  {
    name: "Score",
    ofOneGas: true,
    paint: gas =>
      filledLayer(
        gas,
        gas.score,
        new ColourBar("score (σ)", data.colours.plasma, new Scale(1, Math.max(10, gas.score.high), true)),
      ),
  },
  { name: "Detection limit", ofOneGas: true, paint: limitLayer },
  { name: "Quality", paint: qualityLayer },
];
