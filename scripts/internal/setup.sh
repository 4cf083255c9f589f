# shellcheck shell=bash
# The set-up that the entry points in scripts/ share. It prints to standard error only, so that
# standard output holds nothing but results.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_dir=$root/build
cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Debian's Python modules are visible to its own interpreter, which may not be first on the PATH.
python=/usr/bin/python3
[[ -x $python ]] || ! command -v python3 >/dev/null || python=python3

# Whether a conda environment like that of environment.yml is active. It then stands in for apt.
in_conda_environment() {
    [[ -n ${CONDA_PREFIX-} ]] && compgen -G "$CONDA_PREFIX/conda-meta/cli11-*" >/dev/null &&
        compgen -G "$CONDA_PREFIX/conda-meta/udunits2-*" >/dev/null
}
if in_conda_environment; then
    python=$CONDA_PREFIX/bin/python3
fi

os_release=/etc/os-release

say() {
    printf 'czsweep: %s\n' "$*" >&2
}

# Whether this is Debian before 12, Ubuntu before 24.04, or a system that is made from one of them.
is_too_old() (
    # shellcheck source=/dev/null
    source "$os_release" 2>/dev/null || exit 1
    case ${ID-}:${VERSION_ID-} in
        debian:[0-9] | debian:1[01] | ubuntu:1?.* | ubuntu:2[0-3].*) exit 0 ;;
    esac
    [[ ${UBUNTU_CODENAME:-${DEBIAN_CODENAME:-${VERSION_CODENAME-}}} =~ \
        ^(stretch|buster|bullseye|xenial|bionic|focal|jammy)$ ]]
)

# install_packages GROUP...: installs what packages.txt lists for those groups, if it is missing.
install_packages() {
    local group package wanted=() missing=() as_root=()
    # The environment has no linters, as their findings depend on their release.
    if in_conda_environment && [[ " $* " != *" lint "* ]]; then
        return
    fi
    while read -r group package; do
        if [[ " $* " == *" $group "* ]]; then
            wanted+=("$package")
        fi
    done <"$root/scripts/packages.txt"

    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "this is not Debian or Ubuntu; install your system's equivalents of: ${wanted[*]}"
        say "or use conda with environment.yml, as docs/install.md shows"
        return
    fi
    for package in "${wanted[@]}"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    if is_too_old; then
        say "this system's libraries are too old: czsweep needs Debian 12, Ubuntu 24.04 or later"
        say "nothing was installed; use conda with environment.yml, as docs/install.md shows"
        # A user who has every package may have built later libraries too.
        ((${#missing[@]} == 0)) || exit 3
    fi
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "there is no sudo here; if the build fails, ask for these packages: ${missing[*]}"
            say "or use conda with environment.yml, as docs/install.md shows"
            return
        fi
        as_root=(sudo)
    fi
    say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    "${as_root[@]}" apt-get -qq update >&2 || say "apt-get update failed; trying the lists at hand"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends "${missing[@]}" >&2
}

# configure DIR [CMAKE_OPTION]...: a folder that is already configured keeps its generator.
configure() {
    local dir=$1 generator=() places=()
    shift
    if [[ ! -f $dir/CMakeCache.txt ]] && in_conda_environment; then
        places=("-DCMAKE_PREFIX_PATH=$CONDA_PREFIX" "-DCZSWEEP_PYTHON=$python")
    fi
    if [[ ! -f $dir/CMakeCache.txt ]] && command -v ninja >/dev/null; then
        generator=(-G Ninja)
    fi
    cmake -S "$root" -B "$dir" "${generator[@]}" "${places[@]}" --log-level=WARNING "$@" >/dev/null
}

# compile DIR [TARGET]...
compile() {
    cmake --build "$1" --parallel "$cores" ${2:+--target} "${@:2}" >&2
}

# Builds build/czsweep alone. A first build leaves the tests out, as their packages may be missing.
build_program() {
    install_packages build
    if [[ ! -f $build_dir/build.ninja && ! -f $build_dir/Makefile ]]; then
        say "building in $build_dir"
        configure "$build_dir" -DBUILD_TESTING=OFF -DCZSWEEP_UNITY=ON
    fi
    compile "$build_dir" czsweep
}

# build_with_tests [CMAKE_OPTION]...: the program and its tests.
build_with_tests() {
    install_packages build python test
    if [[ ! -f $build_dir/CMakeCache.txt ]]; then
        set -- -DCZSWEEP_UNITY=ON "$@"
    fi
    configure "$build_dir" -DBUILD_TESTING=ON "$@"
    compile "$build_dir"
}

# run_tests DIR [CTEST_OPTION]...: runs ctest, then repeats the count that each suite printed.
run_tests() {
    local dir=$1
    shift
    ctest --test-dir "$dir" --parallel "$cores" --output-on-failure --no-tests=error "$@"
    awk '/^[0-9]+\/[0-9]+ Test: / { suite = $3 }
         /^\[doctest\] test cases:|^[0-9]+ passed/ { printf "%-24s %s\n", suite, $0 }' \
        "$dir/Testing/Temporary/LastTest.log"
}
