# shellcheck shell=bash
# Where ./dev gets its compiler and libraries: from the system, or from conda-forge into the checkout.

: "${root:?}" "${folder:?}"
environment=$root/.conda
deps=${WORDREC_DEPS:-}
case $deps in
  system | conda) ;;
  # A build that has used conda once goes on with it.
  "") [[ $(cat "$folder/.deps" 2>/dev/null) != conda* ]] || deps=conda ;;
  *)
    echo "dev: WORDREC_DEPS is '$deps', expected system or conda" >&2
    exit 2
    ;;
esac
# The environment that the user is in, before ours takes its place.
users_python=${VIRTUAL_ENV:-${CONDA_PREFIX:-}}
users_python=${users_python:+$users_python/bin/python}

# Debian's modules are installed for Debian's Python, which need not be the first on PATH.
python=/usr/bin/python3
[[ -e /etc/debian_version ]] || python=$(command -v python3 || echo python3)

# alone LOCK COMMAND...: several commands of one pipe may want to set up at once.
alone() {
  local lock=$1
  (
    # On a file system without flock, a folder serves, since only one process can make it.
    if ! flock 9 2>/dev/null; then
      mkdir "$lock.d" 2>/dev/null || {
        echo "dev: waiting for another ./dev; if none is running, remove $lock.d"
        until mkdir "$lock.d" 2>/dev/null; do sleep 1; done
      }
      trap 'rm -r "$lock.d"' EXIT
    fi
    "${@:2}"
  ) 9>"$lock" </dev/null >&2
}

# A user who may not use sudo is not asked for a password.
may_use_sudo() {
  command -v sudo >/dev/null && { sudo -n true 2>/dev/null || [[ -t 2 && " $(id -Gn) " =~ \ (sudo|admin|wheel)\  ]]; }
}

# Installs those of these Debian packages that are missing. Fails if it cannot.
try_apt() {
  command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 1
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    may_use_sudo || return 1
    as_root=(sudo)
  fi
  echo "dev: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get -q update </dev/null >&2 &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=600 \
      --no-install-recommends install "${missing[@]}" </dev/null >&2
}

# For a task that only the system's packages can do.
need() {
  try_apt "$@" || echo "dev: cannot install Debian packages here, so this fails unless you have the likes of: $*" >&2
}

# Whether CMake finds all that it needs for these settings. A success is remembered.
system_suffices() {
  local stamp probe status=0
  stamp=$folder/.suffices-$(cksum <<<"$*" | cut -d' ' -f1)
  [[ ! -e $stamp ]] || return 0
  [[ $* != *BUILD_TESTS* ]] || "$python" -c 'import Bio, gmpy2, matplotlib, pandas, pytest' 2>/dev/null || return 1
  [[ $* != *BUILD_PYTHON* ]] || "$python" -c 'import pip, tomllib' 2>/dev/null || return 1
  probe=$(mktemp -d)
  cmake -S "$root" -B "$probe" -G Ninja "$@" </dev/null &>/dev/null || status=1
  rm -rf "$probe"
  ((status == 0)) && mkdir -p "$folder" && touch "$stamp"
}

conda_packages() {
  local packages
  packages=$(sed -n '/^dependencies:/,$ s/^  - //p' "$root/apps/packaging/environment.yml")
  [[ $(uname -m) == x86_64 ]] || packages=${packages//linux-64/linux-$(uname -m)}
  echo "$packages"
}

# An environment has its own path written into many files, such as this one.
has_moved() {
  local file=$environment/lib/pkgconfig/gmp.pc
  [[ -e $file ]] && ! grep -qxF "prefix=$environment" "$file"
}

make_environment() {
  local program packages
  if has_moved; then
    echo "dev: the checkout has moved, so its environment must be made again" >&2
  elif [[ $(cat "$environment/.packages" 2>/dev/null) == "$(conda_packages)" ]]; then
    return 0
  fi
  # In a shell that conda has set up, these commands are functions, and the variables name their programs.
  for program in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}" ""; do
    ! command -v "$program" >/dev/null || break
  done
  if [[ -z $program ]]; then
    echo "dev: the libraries must come from conda-forge here, but there is no micromamba, mamba or conda." >&2
    echo "dev: put micromamba on your PATH (one file, no root: https://mamba.readthedocs.io), and run this again." >&2
    exit 1
  fi
  echo "dev: installing a compiler and the libraries from conda-forge into $environment" >&2
  mapfile -t packages < <(conda_packages)
  rm -rf "$environment"
  "$program" create --yes --quiet --prefix "$environment" --override-channels --channel conda-forge "${packages[@]}"
  conda_packages >"$environment/.packages"
}

enter_environment() {
  if [[ $root == *[[:space:]]* ]]; then
    echo "dev: conda-forge's compiler cannot work in '$root', since that path has a blank; move the checkout." >&2
    exit 1
  fi
  alone "$environment.lock" make_environment
  deps=conda
  python=$environment/bin/python
  # Those of another environment would lead to its libraries.
  unset CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CONDA_BUILD_SYSROOT
  export PATH=$environment/bin:$PATH CXX=$environment/bin/g++ CMAKE_PREFIX_PATH=$environment \
    PKG_CONFIG_PATH=$environment/lib/pkgconfig PYTHONNOUSERSITE=1
}

# provide DEBIAN-PACKAGE... -- [CMAKE-SETTING...]: makes sure that a build with these settings can work.
provide() {
  local packages=()
  for ((; $# > 0; )); do
    [[ $1 != -- ]] || break
    packages+=("$1")
    shift
  done
  shift
  case $deps in
    system) need "${packages[@]}" ;;
    conda) enter_environment ;;
    *)
      try_apt "${packages[@]}" || true
      if system_suffices "$@"; then deps=system; else enter_environment; fi
      ;;
  esac
}

# Tells builds apart whose files must not be mixed.
toolchain() {
  if [[ $deps == conda ]]; then echo "conda $(stat -c %Y "$environment/.packages")"; else echo system; fi
}
