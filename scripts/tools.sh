# shellcheck shell=bash
# Shared by the scripts: finds each tool, and installs it if it is missing. Source it from the project's root.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/skyhum
wasm_target=wasm32-unknown-unknown

say() { printf 'skyhum: %s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
has() { command -v "$1" >/dev/null; }

install_debian_packages() {
  local as_root=()
  has apt-get || fail "install what Debian calls $*, then try again"
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  say "installing the Debian packages $*"
  "${as_root[@]+"${as_root[@]}"}" apt-get update -qq >&2
  "${as_root[@]+"${as_root[@]}"}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends --no-remove "$@" >&2
}

has_debian_packages() {
  local package
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || return 1
  done
}

# rustup does not bring the linker that Rust needs, and two libraries have parts in C.
find_c_compiler() {
  has "${CC:-cc}" || install_debian_packages gcc libc6-dev
}

# Sets `wasm_cargo`, the command that compiles for WebAssembly, and `wasm_cargo_flags`.
find_wasm_compiler() {
  local debian=(rustc-web cargo-web rust-web-src)
  find_c_compiler
  wasm_cargo=(cargo)
  wasm_cargo_flags=(--target "$wasm_target")
  [ ! -d "$(rustc --print sysroot)/lib/rustlib/$wasm_target" ] || return 0

  if ! has_debian_packages "${debian[@]}"; then
    if has rustup; then
      say "installing Rust's $wasm_target target"
      rustup target add "$wasm_target" >&2 && return
    fi
    has apt-get || fail "install Rust's $wasm_target target, then try again"
    say "rustup cannot add the target here, so Debian's Rust will build the standard library for it"
    install_debian_packages "${debian[@]}"
  fi

  local linker
  linker=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld
  if [ ! -x "$linker" ]; then
    has wasm-ld || install_debian_packages lld
    linker=wasm-ld
  fi
  wasm_cargo=(
    env RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc
    "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker" /usr/bin/cargo
  )
  wasm_cargo_flags+=(-Z "build-std=std,panic_abort")
}

# Sets `wasm_bindgen`. The program must have exactly the version of the library in Cargo.lock.
find_wasm_bindgen() {
  local version
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/.*"\(.*\)"/\1/p;}' Cargo.lock)
  wasm_bindgen=$cache/wasm-bindgen-$version/bin/wasm-bindgen
  [ ! -x "$wasm_bindgen" ] || return 0
  if has wasm-bindgen && [ "$(wasm-bindgen --version)" = "wasm-bindgen $version" ]; then
    wasm_bindgen=wasm-bindgen
    return
  fi
  say "installing wasm-bindgen $version in $cache (about five minutes, once)"
  cargo install wasm-bindgen-cli --version "$version" --bin wasm-bindgen --debug \
    --root "$cache/wasm-bindgen-$version" >&2
}

# Puts cargo-semver-checks on the path. It must know the format of this compiler's rustdoc.
find_semver_checks() {
  local version=0.51.0
  local root=$cache/cargo-semver-checks-$version
  PATH=$root/bin:$PATH
  ! has cargo-semver-checks || return 0
  say "installing cargo-semver-checks $version in $cache (about ten minutes, once)"
  cargo install cargo-semver-checks --version "$version" --locked --debug --root "$root" >&2
}

# Sets `chromium`: $CHROMIUM, or one that is installed, or else nothing, which means Playwright's own.
# The headless shell comes first: the full browser builds its own window for each test, a fifth of their time.
find_chromium() {
  local name libraries=
  for name in "${CHROMIUM:-}" chromium-headless-shell chromium chromium-browser google-chrome \
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'; do
    if chromium=$(command -v "$name"); then return; fi
  done
  if [ -f /etc/debian_version ] && ! grep -qi ubuntu /etc/os-release; then
    install_debian_packages chromium-headless-shell
    chromium=$(command -v chromium-headless-shell)
  else
    say "installing Playwright's Chromium, unless it is there already"
    # A bare Ubuntu lacks the libraries that it needs.
    if has apt-get; then libraries=--with-deps; fi
    (cd www && npx playwright install ${libraries:+"$libraries"} chromium >&2)
  fi
}

# Usage: find_environment NAME REQUIREMENTS. Sets `python`, the interpreter of a virtual environment in the cache.
find_environment() {
  local root=$cache/$1 wanted=$2
  python=$root/bin/python
  ! cmp -s "$wanted" "$root/requirements.txt" || return 0
  say "installing the Python packages of $wanted in $cache"
  if [ ! -x "$root/bin/pip" ]; then
    python3 -c 'import ensurepip' 2>/dev/null || install_debian_packages python3-venv
    python3 -m venv "$root"
  fi
  "$python" -m pip install --quiet --disable-pip-version-check -r "$wanted" >&2
  cp "$wanted" "$root/requirements.txt"
}

# Sets `python`, an interpreter that has the programs against which the tests check skyhum.
find_python() {
  find_environment python tests/peers/requirements.txt
}

# Sets `python`, an interpreter that has GWpy, pygwb, two writers of frame files, GWOSC's client and HTCondor's bindings.
find_strain_python() {
  find_environment python-strain tests/strain/requirements.txt
}

# Puts Slurm's programs on the path. Installing its daemons would make them services that listen on every
# address, so they are only unpacked into the cache. munge's service has no port.
find_slurm() {
  local packages=(slurm-client munge libhwloc15 libnuma1) version root daemon
  has_debian_packages "${packages[@]}" || install_debian_packages "${packages[@]}"
  version=$(dpkg-query -W -f '${Version}' slurm-client)
  root=$cache/slurm-$version
  PATH=$root/usr/sbin:$PATH:/usr/sbin
  [ ! -e "$root/unpacked" ] || return 0
  say "unpacking Slurm's daemons in $cache"
  mkdir -p "$root"
  for daemon in slurmctld slurmd; do
    (cd "$root" && apt-get download -qq "$daemon=$version" >&2 && dpkg-deb --extract "$daemon"_*.deb .)
  done
  # Debian's own names for them end in -wlm.
  for daemon in "$root"/usr/sbin/*-wlm; do
    [ ! -e "$daemon" ] || ln -sf "$daemon" "${daemon%-wlm}"
  done
  touch "$root/unpacked"
}

# Firefox ESR, WebKitGTK and a virtual screen. Sets `python`, an interpreter that can drive the two browsers.
find_other_browsers() {
  if ! { has firefox-esr && has WebKitWebDriver && has xvfb-run && has xauth; }; then
    ! grep -qsi ubuntu /etc/os-release || fail "Ubuntu has no package firefox-esr; run this in a Debian container"
    install_debian_packages firefox-esr webkit2gtk-driver xvfb xauth
  fi
  find_environment python-browsers tests/browsers/requirements.txt
}

find_rust_linters() {
  find_c_compiler
  if ! cargo fmt --version >/dev/null 2>&1 || ! cargo clippy --version >/dev/null 2>&1; then
    say "installing rustfmt and clippy"
    rustup component add rustfmt clippy >&2
  fi
}
