// The spectrum at a pixel. The page holds only some pixels' spectra, so it says which one it shows.

const { band, channels, planck, samples, fits } = data.spectra;
const wavenumbers = Array.from({ length: channels }, (_, i) => band[0] + ((band[1] - band[0]) * i) / Math.max(1, channels - 1));
const SERIES_STYLES = {
  measured: { colour: "#1b2430", width: 0.9 },
  fitted: { colour: "#f08a24", width: 2.6 },
  background: { colour: "#3d9bdc", width: 1.3 },
};

/** How much further away a stored pixel may be for each kelvin that it is closer in temperature: sky is not to stand for roof. */
const PIXELS_PER_KELVIN = 3;

const QUANTITIES = [
  {
    name: "Temperature",
    label: "brightness temperature (K)",
    difference: "gas signal (K)",
    convert: (radiance, i) =>
      radiance > 0 ? (planck[1] * wavenumbers[i]) / Math.log1p((planck[0] * wavenumbers[i] ** 3) / radiance) : NaN,
  },
  { name: "Radiance", label: "radiance, mW/(m² sr cm⁻¹)", difference: "signal, mW/(m² sr cm⁻¹)", convert: radiance => radiance },
];

/** The pixels of the gas's cloud that holds this pixel, as indices. */
function cloudAround(gas, { x, y }) {
  const cloud = new Set([y * data.width + x]);
  for (const pixel of cloud) {
    const column = pixel % data.width,
      row = (pixel - column) / data.width;
    for (let nearY = Math.max(0, row - 1); nearY <= Math.min(data.height - 1, row + 1); nearY++) {
      for (let nearX = Math.max(0, column - 1); nearX <= Math.min(data.width - 1, column + 1); nearX++) {
        if (gas.is(DETECTED, nearX, nearY)) cloud.add(nearY * data.width + nearX);
      }
    }
  }
  return cloud;
}

/** The stored spectrum that best stands for a pixel, and what it is. One from inside a cloud never stands for clean air. */
function storedSpectrum(gas, pixel) {
  const warmer = (x, y) => thermal.kelvinAt(x, y) - thermal.kelvinAt(pixel.x, pixel.y) || 0;
  const nearest = spectra =>
    leastBy(spectra, ({ x, y }) => Math.hypot(x - pixel.x, y - pixel.y, PIXELS_PER_KELVIN * warmer(x, y)));
  if (!gas?.is(DETECTED, pixel.x, pixel.y)) {
    const absent = found.filter(other => !other.is(DETECTED, pixel.x, pixel.y));
    const alike = samples.filter(({ x, y }) => !absent.some(other => other.is(DETECTED, x, y)));
    return { spectrum: nearest(alike), kind: "stored pixel like it" };
  }
  const cloud = cloudAround(gas, pixel),
    inCloud = ({ x, y }) => cloud.has(y * data.width + x);
  const fit = nearest(fits.filter(spectrum => spectrum.gas === gas.name && inCloud(spectrum)));
  const sample = nearest(samples.filter(inCloud));
  if (fit) return { spectrum: fit, kind: "fitted pixel of this cloud" };
  return sample
    ? { spectrum: sample, kind: "stored pixel of this cloud" }
    : { spectrum: nearest(samples), kind: "stored pixel, not in this cloud" };
}

const STOCK =
  `This page holds the spectra of ${whole(samples.length)} of ${counted(data.width * data.height, "pixel")}, ` +
  `and ${counted(fits.length, "fit")}.`;

class SpectrumView {
  #upper = new Chart(byId("spectrum"), 216);
  #lower = new Chart(byId("signal"), 190);

  /** Returns the pixel whose spectrum is shown, or null. */
  async show(gas, pixel, quantity) {
    const unusable = isUnusable(pixel.x, pixel.y);
    const { spectrum, kind } = unusable ? {} : storedSpectrum(gas, pixel);
    if (!spectrum) {
      this.#upper.draw(null);
      this.#lower.draw(null);
      byId("spectrum-note").textContent = unusable
        ? "This pixel is unusable, so it has no spectrum."
        : "No spectrum is stored for this pixel.";
      return null;
    }
    const distance = Math.round(Math.hypot(spectrum.x - pixel.x, spectrum.y - pixel.y));
    const own = distance > 0 && samples.find(({ x, y }) => x === pixel.x && y === pixel.y);
    await this.#draw(gas, quantity, spectrum, own);

    const origin =
      distance === 0 ? "the selected pixel" : `a ${kind} (□), ${counted(distance, "pixel")} from the selected one (○)`;
    const subject = own ? "Above: the selected pixel. Below:" : "Spectrum of";
    byId("spectrum-note").textContent = `${subject} x ${spectrum.x}, y ${spectrum.y}, ${origin}. ${STOCK}`;
    return distance === 0 ? null : spectrum;
  }

  /** Where the selected pixel has its own spectrum but no fit, that takes the upper chart. */
  async #draw(gas, quantity, spectrum, own) {
    const unpack = async packed => (await Layer.unpack(packed))?.values().map(quantity.convert);
    const packed = [spectrum.measured, spectrum.fitted, spectrum.background, (own || spectrum).measured];
    const [measured, fitted, background, upper] = await Promise.all(packed.map(unpack));
    const model = fitted && !own ? { background: ["without gas", background], fitted: ["fitted", fitted] } : {};
    drawSpectra(this.#upper, quantity.label, { ...model, measured: ["measured", upper] });
    if (!fitted) return this.#drawReference(gas);

    const signal = values => values.map((value, i) => value - background[i]);
    drawSpectra(this.#lower, quantity.difference, {
      fitted: [`fit with ${gas.name}`, signal(fitted)],
      measured: ["measured less background", signal(measured)],
    });
  }

  #drawReference(gas) {
    if (gas?.reference.codes.length !== channels) return this.#lower.draw(null);
    const shape = gas.reference.values().map(value => value / gas.reference.high);
    drawSpectra(this.#lower, "absorption (peak = 1)", { fitted: [`reference of ${gas.name}, not fitted`, shape] });
  }
}

/** Curves are [name, values], under the keys of SERIES_STYLES. */
function drawSpectra(chart, yLabel, curves) {
  const series = Object.entries(curves).map(([role, [name, y]]) => ({ name, x: wavenumbers, y, ...SERIES_STYLES[role] }));
  const y = Scale.around(series.flatMap(curve => curve.y));
  chart.draw({ x: new Scale(...band), y, xLabel: "wavenumber (cm⁻¹)", yLabel, series });
}
