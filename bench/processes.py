"""Times whole processes, in turn with what they are compared to. Linux only; `bench/run` calls it.

    processes.py speed|install|disk|memory FOLDER
"""
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import h5py

ARTIFACTS = Path(__file__).resolve().parent.parent / "artifacts"
FTIRCUBE = ["dotnet", ARTIFACTS / "tool/FtirCube.Cli.dll"]
BENCHMARKS = ["dotnet", ARTIFACTS / "benchmarks/FtirCube.Benchmarks.dll"]
PEER = [sys.executable, "-B", Path(__file__).resolve().with_name("peer.py")]
CAMPAIGN_CUBES = 12


def run(*command):
    """(seconds, peak private megabytes). Mapped files are not private."""
    shutil.rmtree("out", ignore_errors=True)
    os.sync()
    start, peak = time.perf_counter(), 0
    child = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while child.poll() is None:
        private = Path(f"/proc/{child.pid}/status").read_text().partition("RssAnon:")[2].split()
        peak = max(peak, int(private[0]) / 1000 if private else 0)
        time.sleep(0.01)
    if child.returncode:
        sys.exit(f"Exit code {child.returncode}: {' '.join(map(str, command))}")
    return time.perf_counter() - start, peak


def in_turn(rounds, *commands):
    """Each command's median time and greatest memory, after a round that fills the caches."""
    results = [[run(*command) for command in commands] for _ in range(rounds + 1)][1:]
    return [(median(seconds for seconds, _ in own), max(peak for _, peak in own)) for own in zip(*results)]


def calibrate(*options):
    return [*FTIRCUBE, "calibrate", "cold.h5", "hot.h5", "-o", "calibration.h5", "--device", "cpu", *options]


def job(command, cube, *options):
    return [*FTIRCUBE, command, cube, "--calibration", "calibration.h5", "--library", "gases", "-o", "out", "--device", "cpu", *options]


def restored(name, **layout):
    with h5py.File("scene.h5") as source, h5py.File(name, "w") as copy:
        cube = source["interferogram"]
        copy.create_dataset("interferogram", data=cube[...].reshape(cube.shape[-3:]), **layout).attrs["axes"] = "sample,y,x"
        copy.attrs.update(source.attrs)
    return name


def speed():
    run(*BENCHMARKS, "cubes", ".", 320, 256, 2048)
    run(*PEER, "calibrate", "cold.h5", "hot.h5", "peer.h5")
    [(seconds, peak)] = in_turn(3, calibrate())
    print(f"calibrate: {seconds:.2f} s, {peak:.0f} MB")

    Path("cubes").mkdir()
    for number in range(CAMPAIGN_CUBES):
        os.link("scene.h5", f"cubes/{number}.h5")
    campaign = job("campaign", "cubes")
    (peer, _), (one, peak), (many, many_peak), (one_core, _) = in_turn(
        5, [*PEER, "process", "scene.h5", "peer.h5", "gases", "peer-result.h5"], job("process", "scene.h5"), campaign, ["taskset", "-c", "0", *campaign])
    print(f"NumPy peer: {peer:.2f} s")
    print(f"process: {one:.2f} s, {peer / one:.1f} times faster, {peak:.0f} MB")
    print(f"campaign: {many / CAMPAIGN_CUBES:.2f} s a cube, {peer * CAMPAIGN_CUBES / many:.1f} times faster, {many_peak:.0f} MB")
    print(f"campaign on {len(os.sched_getaffinity(0))} cores: {one_core / many:.2f} times as fast as on one")

    frames, packed = restored("frames.h5", chunks=(1, 256, 320)), restored("gzip.h5", chunks=True, compression="gzip", shuffle=True)
    timed_read = [sys.executable, "-c", f"import h5py; h5py.File('{packed}')['interferogram'][...]"]
    (plain, _), (chunked, _), (unpacked, _), (h5py_read, _), (h5py_start, _) = in_turn(
        5, job("process", "scene.h5"), job("process", frames), job("process", packed), timed_read, [sys.executable, "-c", "import h5py"])
    print(f"one chunk per frame: {chunked / plain:.2f} times the contiguous time")
    print(f"gzip adds {unpacked - plain:.2f} s; h5py reads it in {h5py_read - h5py_start:.2f} s")


def install():
    """The installed tool beside the published copy, on a cube so small that starting is nearly all."""
    run("dotnet", "pack", ARTIFACTS.parent / "src/FtirCube.Cli", "-o", "packages", f"-p:PackageVersion=0.0.0-bench{int(time.time())}")
    run("dotnet", "tool", "install", "FtirCube.Cli", "--prerelease", "--tool-path", "tool", "--source", "packages")
    run(*BENCHMARKS, "cubes", ".", 32, 32, 2048)
    run(*calibrate())
    arguments = job("process", "scene.h5")[len(FTIRCUBE):]
    (published, _), (installed, _) = in_turn(15, *(
        ["env", f"XDG_DATA_HOME={Path.cwd() / name}", *tool, *arguments] for name, tool in (("a", FTIRCUBE), ("b", ["tool/ftircube"]))))
    print(f"the installed tool takes {installed / published:.2f} times as long as the published copy, which takes {published:.2f} s")


def disk():
    """A campaign whose cubes are not in the page cache, beside the time to read them and the time to process them."""
    run(*BENCHMARKS, "cubes", ".", 320, 256, 2048)
    run(*calibrate())
    Path("cubes").mkdir()
    cubes = [shutil.copy("scene.h5", f"cubes/{number}.h5") for number in range(CAMPAIGN_CUBES)]

    def uncached(*command):
        os.sync()
        for cube in cubes:
            with open(cube) as file:
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        return run(*command)[0]

    campaign = job("campaign", "cubes")
    reading, cold, cached = map(median, zip(*[(uncached("cat", *cubes), uncached(*campaign), run(*campaign)[0]) for _ in range(5)]))
    print(f"campaign from the disk: {cold:.1f} s; from the page cache: {cached:.1f} s; reading alone: {reading:.1f} s")


def memory():
    """Each large cube takes turns with the standard one."""
    def commands(folder):
        options, calibration = ("--device", "cpu", "--memory", "1GB"), f"{folder}/calibration.h5"
        return dict(
            calibrate=[*FTIRCUBE, "calibrate", f"{folder}/cold.h5", f"{folder}/hot.h5", "-o", "out/calibration.h5", *options],
            process=[*FTIRCUBE, "process", f"{folder}/scene.h5", "--calibration", calibration, "--library", f"{folder}/gases", "-o", "out", *options],
            transform=[*FTIRCUBE, "transform", f"{folder}/scene.h5", "-o", "out/spectra.h5", *options])

    def prepare(folder, *shape):
        os.mkdir(folder)
        run(*BENCHMARKS, "cubes", folder, *shape)
        run(*commands(folder)["calibrate"])
        os.rename("out/calibration.h5", f"{folder}/calibration.h5")
        return commands(folder)

    print("| Cube | Command | Seconds | Times the standard cube's | MB | The standard cube's MB |\n" + 6 * "| --- " + "|")
    standard = prepare("standard", 320, 256, 2048)
    for shape in ((1012, 810, 2048), (320, 256, 20480)):
        for name, large in prepare("large", *shape).items():
            (base, base_peak), (seconds, peak) = in_turn(3, standard[name], large)
            print(f"| {' x '.join(map(str, shape))} | {name} | {seconds:.1f} | {seconds / base:.1f} | {peak:.0f} | {base_peak:.0f} |", flush=True)
        shutil.rmtree("large")


if __name__ == "__main__":
    os.chdir(sys.argv[2])
    dict(speed=speed, install=install, disk=disk, memory=memory)[sys.argv[1]]()
