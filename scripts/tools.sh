# shellcheck shell=bash
# Sourced by the scripts that set up tools, from the top of the checkout.

tools=$PWD/target/tools

# conda-forge's library for a target fits only the compiler of the same version.
CONDA_RUST=1.94.0

# Puts on the PATH a Rust that builds for each of the given targets. With micromamba that is a
# toolchain under target/, which leaves the user's own as it is. Otherwise rustup adds the targets.
need_rust_for() {
    local target missing=() packages=("rust=$CONDA_RUST") verb=create
    [ ! -x "$tools/rust/bin/rustc" ] || { PATH=$tools/rust/bin:$PATH verb=install; }
    for target; do
        packages+=("rust-std-$target=$CONDA_RUST")
        [ -d "$(rustc --print target-libdir --target "$target" 2>/dev/null)" ] || missing+=("$target")
    done
    if [ ${#missing[@]} = 0 ]; then
        return
    elif command -v micromamba >/dev/null; then
        micromamba "$verb" --yes --quiet --prefix "$tools/rust" \
            --override-channels --channel conda-forge "${packages[@]}"
        PATH=$tools/rust/bin:$PATH
    elif command -v rustup >/dev/null; then
        rustup target add "${missing[@]}"
    else
        echo "no Rust for ${missing[*]}: install rustup (https://rustup.rs) or micromamba" >&2
        return 1
    fi
}

# Installs those of the given Debian packages that are missing.
need_debian_packages() {
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package; do
        dpkg-query --show --showformat '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} != 0 ] || return 0
    if ! command -v apt-get >/dev/null; then
        echo "this needs ${missing[*]}, which only Debian and its relatives can install" >&2
        return 1
    fi
    [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update --quiet=2
    "${as_root[@]}" apt-get install --quiet=2 --no-install-recommends "${missing[@]}" >/dev/null
}
