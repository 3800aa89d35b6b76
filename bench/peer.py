"""The peer for speed: the pipeline that a careful NumPy user writes.

Float32, threaded FFT and BLAS, a band of rows at a time; off-axis correction by linear interpolation, complex calibration,
and the matched filter, ACE and correlation for every gas. It corrects no faults, finds no columns and draws no pictures.

    peer.py calibrate COLD.h5 HOT.h5 CALIBRATION.h5
    peer.py process SCENE.h5 CALIBRATION.h5 GAS_FOLDER RESULT.h5
"""
import ctypes
import sys
from pathlib import Path

import h5py
import numpy as np
from scipy import fft

C1, C2 = 1.191042972e-5, 1.438776877
PIXELS_AT_ONCE = 1024


def norton_beer_medium(share_of_max_opd):
    u = 1 - share_of_max_opd**2
    return np.where(u >= 0, 0.152442 - 0.136176 * u + 0.983734 * u**2, 0)


def complex_spectra(path):
    """Yields (rows, wavenumber, spectra)."""
    with h5py.File(path) as file:
        cube, known = file["interferogram"], file.attrs
        samples, height, width = cube.shape[-3:]
        window = norton_beer_medium((np.arange(samples) - known["zpd_index"]) / (samples / 2)).astype("f4")
        spacing = 1 / (samples * known["opd_step_cm"])
        channels = np.arange(np.ceil(known["band_per_cm"][0] / spacing), known["band_per_cm"][1] / spacing)
        kept = np.arange(int(1.98 * channels[0]), int(2 * channels[-1]) + 2)
        to_zpd = np.exp(1j * np.pi * kept * known["zpd_index"] / samples).astype("c8")
        y, x = np.indices((height, width)) - np.reshape([(height - 1) / 2, (width - 1) / 2], (2, 1, 1))
        cosine = np.cos(np.arctan(np.hypot(y, x) * known["pixel_pitch_mm"] / known["focal_length_mm"])).astype("f4")
        band = max(1, PIXELS_AT_ONCE // width)
        for rows in (slice(top, top + band) for top in range(0, height, band)):
            fringes = np.ascontiguousarray(cube[..., rows, :].reshape(samples, -1).T).astype("f4")
            fringes -= fringes.mean(1, keepdims=True)
            fringes *= window
            fine = fft.rfft(fringes, 2 * samples, workers=-1)[:, kept[0]:kept[-1] + 1] * to_zpd
            position = cosine[rows].reshape(-1, 1) * (2 * channels).astype("f4") - np.float32(kept[0])
            left = position.astype(np.intp)
            low, high = np.take_along_axis(fine, left, 1), np.take_along_axis(fine, left + 1, 1)
            yield rows, channels * spacing, (low + (high - low) * (position % 1)).reshape(-1, width, len(channels))


def calibrate(cold_path, hot_path, output):
    def view(path):
        _, wavenumbers, parts = zip(*complex_spectra(path))
        with h5py.File(path) as file:
            radiance = C1 * wavenumbers[0] ** 3 / np.expm1(C2 * wavenumbers[0] / file.attrs["blackbody_temperature_k"])
        return np.concatenate(parts), radiance.astype("f4")

    (cold, cold_radiance), (hot, hot_radiance) = view(cold_path), view(hot_path)
    with h5py.File(output, "w") as file:
        file["gain"] = gain = (hot_radiance - cold_radiance) / (hot - cold)
        file["offset"] = cold_radiance - (gain * cold).real


def references(folder, wavenumber):
    """Each table convolved with the window's line shape."""
    tables = [np.loadtxt(path, delimiter=",", skiprows=1)[::2] for path in sorted(Path(folder).iterdir())]
    grid, max_opd = tables[0][:, 0], 0.5 / (wavenumber[1] - wavenumber[0])
    opd = np.linspace(0, max_opd, 1025)
    fringes = np.array([table[:, 1] for table in tables]) @ np.exp(2j * np.pi * np.outer(grid, opd))
    return ((fringes * norton_beer_medium(opd / max_opd)) @ np.exp(-2j * np.pi * np.outer(opd, wavenumber))).real


def process(scene, calibration, gases, output):
    with h5py.File(calibration) as file:
        radiance = np.empty(file["offset"].shape, "f4")
        for rows, wavenumber, measured in complex_spectra(scene):
            radiance[rows] = (measured * file["gain"][rows]).real + file["offset"][rows]
    shapes, pixels = references(gases, wavenumber), radiance.reshape(-1, len(wavenumber))

    centred = pixels - pixels.mean(0, dtype="f8").astype("f4")
    blocks = (centred[first:first + PIXELS_AT_ONCE].astype("f8") for first in range(0, len(pixels), PIXELS_AT_ONCE))
    values, vectors = np.linalg.eigh(sum(block.T @ block for block in blocks) / (len(pixels) - 1))
    whiten = vectors / np.sqrt(np.maximum(values, values[-1] * 1e-14))
    white, targets = centred @ whiten.astype("f4"), shapes @ whiten
    matched = (targets / np.linalg.norm(targets, axis=1, keepdims=True)).astype("f4") @ white.T
    ace = matched**2 / np.einsum("pk,pk->p", white, white)

    smooth, channels = np.linalg.qr(np.vander(np.linspace(-1, 1, len(wavenumber)), 4))[0].astype("f4"), wavenumber.astype("f4")
    kelvin = C2 * channels / np.log1p(C1 * channels**3 / np.maximum(pixels, 1e-6))
    kelvin -= kelvin @ smooth @ smooth.T
    shapes = (shapes - shapes @ smooth @ smooth.T).astype("f4")
    correlation = shapes @ kelvin.T / np.outer(np.linalg.norm(shapes, axis=1), np.linalg.norm(kelvin, axis=1))
    with h5py.File(output, "w") as file:
        for name, maps in dict(correlation=correlation, score=matched, ace=ace).items():
            file[name] = abs(maps).reshape(-1, *radiance.shape[:2])


if __name__ == "__main__":
    for limit in (-1, -3):  # glibc then keeps freed arrays, which shows the peer at its best
        ctypes.CDLL(None).mallopt(limit, 1 << 30)
    dict(calibrate=calibrate, process=process)[sys.argv[1]](*sys.argv[2:])
