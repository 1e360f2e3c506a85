"""The Debian packages, the CMake package and the Python package work away from the checkout."""
import os
import shutil
import sys
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, answer, call

slow = pytest.mark.skipif("THERMOCLINE_SLOW_TESTS" not in os.environ, reason="needs THERMOCLINE_SLOW_TESTS=1")


def build_example(*definitions):
    shutil.copytree(ROOT / "docs" / "example", "example")
    call("-S", "example", "-B", "example/build", "-G", "Ninja", *definitions, program=["cmake"])
    call("--build", "example/build", program=["cmake"])
    assert call(program=["example/build/sizing_example"]).stdout.startswith("The rule gives 67.6")


def test_debian_packages_hold_a_working_program_and_library():
    call("--config", BUILD / "CPackConfig.cmake", program=["cpack"])
    depends = {}
    for package in Path().glob("*.deb"):
        call("-x", package, "root", program=["dpkg-deb"])
        depends[package.name.split("_")[0]] = call("-f", package, "Depends", program=["dpkg-deb"]).stdout
    assert set(depends) == {"thermocline", "thermocline-mpi", "libthermocline-dev"}
    assert "libyaml-cpp" in depends["thermocline"] and "libsundials-cvode" in depends["thermocline"]
    assert "mpi" not in depends["thermocline"] and "libopenmpi" in depends["thermocline-mpi"]

    installed = [Path("root/usr/bin/thermocline").resolve()]
    call("new", "electric", "-o", "home.yaml", program=installed)
    assert answer("margin", "home.yaml", "--report", "home.html", program=installed)["required"] > 0
    build_example(f"-DCMAKE_PREFIX_PATH={Path('root/usr').resolve()}")


@slow
def test_library_builds_from_a_git_url():
    build_example(f"-DTHERMOCLINE_GIT={ROOT.as_uri()}")


def libraries_after_installing(source, monkeypatch):
    """Does the main job in a new environment, and returns the system's libraries that this has loaded."""
    monkeypatch.delenv("PYTHONPATH")
    call("-m", "venv", "venv", program=[sys.executable])
    call("install", source, program=["venv/bin/pip"])
    call("new", "electric", "-o", "home.yaml", program=["venv/bin/thermocline"])
    assert answer("margin", "home.yaml", program=["venv/bin/thermocline"]) == answer("margin", "home.yaml")
    script = "import thermocline as tc; tc.run('home.yaml', output='a.h5'); print(open('/proc/self/maps').read())"
    mapped = call("-c", script, program=["venv/bin/python"]).stdout.split()
    call("-c", "import thermocline as tc; print(tc.run('home.yaml').traces.temperature)", program=["venv/bin/python"])
    return {Path(word).name.split(".so")[0] for word in mapped if word.startswith(("/usr/lib", "/lib"))}


@slow
def test_pip_builds_from_a_git_url(monkeypatch):
    assert "libsundials_cvode" in libraries_after_installing(f"git+{ROOT.as_uri()}", monkeypatch)


@slow
def test_the_wheel_needs_no_library_of_the_build_packages(monkeypatch):
    wheel = call("dist", program=[ROOT / "tools" / "wheel"]).stdout.strip()
    loaded = {name for name in libraries_after_installing(wheel, monkeypatch) if name.startswith("lib")}
    pythons_own = {"libexpat", "libz", "libbz2", "liblzma"}
    assert loaded - pythons_own <= {"libc", "libm", "libstdc++", "libgcc_s", "libresolv", "libdl", "libpthread"}
