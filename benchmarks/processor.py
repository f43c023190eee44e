"""Run a command as on a processor without AVX-512 or without AVX2: `processor.py avx512|avx2 COMMAND...`."""

import os
import subprocess
import sys

from numpy._core._multiarray_umath import __cpu_dispatch__, __cpu_features__

_AVX512 = ("AVX512", "X86_V4")
# numpy's names for what is switched off, and the C library's. OpenBLAS is left as the machine sets it.
_LEVELS = {
    "avx512": (_AVX512, "-AVX512F"),
    "avx2": ((*_AVX512, "X86_V3", "AVX", "FMA", "F16C"), "-AVX512F,-AVX2,-FMA,-FMA4"),
}


def has(feature: str) -> bool:
    """Whether numpy uses it here and now."""
    return any(
        __cpu_features__.get(name) for name in __cpu_dispatch__ if name.startswith(_LEVELS[feature][0])
    )


def describe() -> str:
    return f"== {'With' if has('avx512') else 'Without'} AVX-512 =="


def without(feature: str) -> dict[str, str]:
    """The environment that switches it off; the present one on a processor that lacks it anyway."""
    if not has(feature):
        return dict(os.environ)
    names, routines = _LEVELS[feature]
    return os.environ | {
        "NPY_DISABLE_CPU_FEATURES": " ".join(name for name in __cpu_dispatch__ if name.startswith(names)),
        "GLIBC_TUNABLES": f"glibc.cpu.hwcaps={routines}",
    }


if __name__ == "__main__":
    environment = without(sys.argv[1])
    check = f"import processor, sys; sys.exit(processor.has({sys.argv[1]!r}) and 'it is still switched on')"
    subprocess.run([sys.executable, "-c", check], cwd=sys.path[0], env=environment, check=True)
    sys.exit(subprocess.call(sys.argv[2:], env=environment))
