"""Builds the Rust library into the wheel, and copies its sources into the source distribution.

If RANKDROP_LIBRARY names a built library, the wheel takes that.
"""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
CRATE = HERE / "crate" if (HERE / "crate").is_dir() else HERE.parent.parent
SUFFIX = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")


def cargo(*arguments: str) -> str:
    if shutil.which("cargo") is None:
        raise SystemExit("rankdrop is built with Cargo, which is not on the PATH; install Rust first")
    command = ["cargo", *arguments, "--manifest-path", str(CRATE / "Cargo.toml")]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


PACKAGES = json.loads(cargo("metadata", "--no-deps", "--format-version=1"))["packages"]
PACKAGE = next(package for package in PACKAGES if package["name"] == "rankdrop")


def gather_licences() -> None:
    """Setuptools takes licence files only from this folder. A source distribution has them there already."""
    if (CRATE / "licenses").is_dir():
        shutil.copytree(CRATE / "licenses", HERE / "licenses", dirs_exist_ok=True)
        for file in CRATE.glob("LICENSE-*"):
            shutil.copy(file, HERE / "licenses")


def built_library() -> Path:
    output = cargo("build", "--release", "--locked", "--lib", "--message-format=json-render-diagnostics")
    return next(
        Path(file)
        for message in map(json.loads, output.splitlines())
        if message["reason"] == "compiler-artifact" and message["package_id"] == PACKAGE["id"]
        for file in message["filenames"]
        if file.endswith((".so", ".dylib", ".dll"))
    )


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        library = Path(os.environ.get("RANKDROP_LIBRARY") or built_library())
        package = HERE / "src" if self.editable_mode else Path(self.build_lib)
        shutil.copy(library, package / "rankdrop" / f"librankdrop.{SUFFIX}")


class SourceWithCrate(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        crate = Path(base_dir) / "crate"
        shutil.copytree(CRATE / "src", crate / "src")
        # Cargo refuses a manifest that names a missing target, even one that is not being built.
        targets = [Path(target["src_path"]) for target in PACKAGE["targets"]]
        for file in [*CRATE.glob("Cargo.*"), *CRATE.glob("LICENSE-*"), *targets]:
            copy = crate / file.relative_to(CRATE)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(file, copy)


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class AnyPythonWheel(bdist_wheel):
    """The library is loaded through ctypes, so one wheel serves every Python of a platform."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


gather_licences()
setup(
    version=PACKAGE["version"],
    distclass=PlatformDistribution,
    cmdclass={"build_py": BuildWithLibrary, "sdist": SourceWithCrate, "bdist_wheel": AnyPythonWheel},
)
