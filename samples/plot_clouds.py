"""Runs ftircube on a scene, and draws each gas that it finds over the thermal image.

Usage: python plot_clouds.py SCENE CALIBRATION FOLDER
It needs ftircube on the PATH, and the Python packages xarray, netCDF4 and matplotlib.
"""
import json
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import xarray

if len(sys.argv) != 4:
    sys.exit(__doc__)
scene, calibration, folder = sys.argv[1:]

# With --json the summary comes on standard output. Warnings and errors still go to the terminal.
run = subprocess.run(["ftircube", "process", scene, "--calibration", calibration, "-o", folder, "--json"], stdout=subprocess.PIPE)
if run.returncode != 0:
    sys.exit(run.returncode)
gases = sorted({cloud["substance"] for cloud in json.loads(run.stdout)["clouds"]})
if not gases:
    sys.exit("No cloud was found.")

figure, panels = plt.subplots(1, len(gases), figsize=(6 * len(gases), 4.6), squeeze=False, layout="constrained")
with xarray.open_dataset(Path(folder, "result.h5")) as result:
    for panel, gas in zip(panels[0], gases):
        maps = result.sel(substance=gas)
        panel.imshow(result.background_temperature, cmap="gray")
        cloud = panel.imshow(maps.column.where(maps.detected == 1), cmap="plasma", vmin=0)
        figure.colorbar(cloud, label="column (ppm*m)", shrink=0.8)
        panel.set(title=gas, xlabel="x (pixels)", ylabel="y (pixels)")

picture = Path(folder, "columns.png")
figure.savefig(picture, dpi=120)
print(f"Drew {', '.join(gases)} in {picture}")
