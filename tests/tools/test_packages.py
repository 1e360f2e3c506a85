"""The Debian packages and the CMake package work away from the checkout."""
import os
import shutil
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, answer, call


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


@pytest.mark.skipif("THERMOCLINE_SLOW_TESTS" not in os.environ, reason="needs THERMOCLINE_SLOW_TESTS=1")
def test_library_builds_from_a_git_url():
    build_example(f"-DTHERMOCLINE_GIT={ROOT.as_uri()}")
