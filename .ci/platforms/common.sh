# What the scripts beside this one share. Each builds a wheel of the working tree, installs it, and
# tests what was installed. All that they keep is in $cache; delete it to start afresh.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${HFCVRP_BUILDS:-${XDG_CACHE_HOME:-$HOME/.cache}/hfcvrp-builds}
tools=$cache/tools/bin
unset PYTHONPATH PYTHONDONTWRITEBYTECODE
mkdir -p "$cache"

step() { printf '== %s (at %d s)\n' "$1" "$SECONDS" >&2; }

# quietly COMMAND...: shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || { echo "$output" >&2; return 1; }
}

# conda_python FOLDER PLATFORM VERSION
conda_python() {
    [[ -e $1/.complete ]] && return
    command -v micromamba >/dev/null || { echo "$0: this needs micromamba" >&2; return 1; }
    rm -rf "$1"
    quietly micromamba create --yes --prefix "$1" --platform "$2" --override-channels \
        --channel conda-forge "python=$3" pip || return
    touch "$1/.complete"
}

# find_python VERSION: prints its path. From pyenv, else the PATH, else conda-forge.
find_python() {
    local python
    for python in "${PYENV_ROOT:-$HOME/.pyenv}/versions/$1".*/bin/python "python$1"; do
        "$python" -c 'import ensurepip, sys; print(sys.executable)' 2>/dev/null && return
    done
    conda_python "$cache/conda-$1" linux-64 "$1" && echo "$cache/conda-$1/bin/python"
}

# install_dependencies UV_OPTION...: uv, unlike pip, can choose them for another platform.
install_dependencies() {
    "$tools/uv" pip install --quiet --only-binary :all: -r "$root/pyproject.toml" \
        --extra all --extra test "$@"
}

# install_osrm PREFIX [UV_OPTION...]: for Python 3.11, as `make build` does it.
install_osrm() {
    "$tools/uv" pip install --quiet --python "$tools/python" --python-version 3.12 --no-deps \
        --only-binary :all: --target "$1/share/hfcvrp/osrm" "${@:2}" \
        "osrm-bindings>=26.9,<=26.10.0.post1.dev0"
}

# copy_tree FOLDER RSYNC_OPTION...: the working tree. Files that are the same keep their dates.
copy_tree() {
    rsync --recursive --perms --checksum --delete "${@:2}" --exclude .git \
        --exclude-from "$root/.gitignore" --exclude .venv "$root/" "$1/"
}

# build_wheel NAME PYTHON [SETUP_COMMAND...]: leaves it in $cache/NAME/wheel.
# All platforms share one copy of the source, and so Cython's C files. Each keeps its own objects.
build_wheel() (
    step "Building the wheel"
    flock 9
    copy_tree "$cache/source"
    cd "$cache/source"
    rm -rf "$cache/$1/wheel" src/*.egg-info
    mkdir -p "$cache/$1/build"
    # setuptools would pack the files of an earlier build, even those whose source has gone.
    find "$cache/$1/build" -path '*/lib.*/hfcvrp/*' -type f | while read -r file; do
        name=${file#*/lib.*/hfcvrp/}
        pyx=${name%%.*}.pyx
        [[ $name =~ \.(so|pyd)$ && (-e $pyx || -e src/hfcvrp/$pyx || $name == */_cython.*) ]] ||
            rm "$file"
    done
    quietly "$2" setup.py "${@:3}" build --build-base "$cache/$1/build" \
        bdist_wheel --dist-dir "$cache/$1/wheel"
) 9>"$cache/lock"

# enter_tests FOLDER SITE_PACKAGES: goes to a copy of the tree whose src/ is the installed package.
enter_tests() {
    step "Testing"
    copy_tree "$1" --exclude /src
    mkdir -p "$1/src"
    ln -sfn --target-directory "$1/src" "$2"/hfcvrp{,.libs}
    cd "$1"
}

PYTEST=(-m pytest -rfEs --numprocesses "${WORKERS:-auto}" --maxprocesses 4)

"$root/.ci/system-packages" gcc:gcc rsync:rsync
if [[ ! -e $tools/uv ]]; then
    step "Installing the tools"
    "$(find_python 3.11)" -m venv --clear "$cache/tools"
    quietly "$tools/python" -m pip install --no-compile \
        "setuptools>=77" "Cython>=3.1" auditwheel delvewheel patchelf uv
fi
