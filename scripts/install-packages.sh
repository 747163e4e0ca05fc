#!/usr/bin/env bash
# Installs those of the given Debian packages that are missing, or prints the line that would.
set -euo pipefail

if ! command -v apt-get >/dev/null; then
  echo "Without apt-get these cannot be installed for you. The tests need your system's equivalents of: $*" >&2
  exit 0
fi

installed() { [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

# Newer Debian and Ubuntu releases add t64 to the names of some libraries.
current_name() { if apt-cache show "$1t64" 2>/dev/null | grep '^Package:' >/dev/null; then echo "$1t64"; else echo "$1"; fi; }
current_names() { for package in "${missing[@]}"; do current_name "$package"; done | xargs; }

missing=()
for package in "$@"; do installed "$package" || installed "${package}t64" || missing+=("$package"); done
((${#missing[@]})) || exit 0

as_root=()
if ((EUID != 0)); then
  if ! sudo --non-interactive true 2>/dev/null; then
    echo "The tests need system packages. Run this, and then the tests again:" >&2
    echo "  sudo apt-get update && sudo apt-get install --no-install-recommends $(current_names)" >&2
    exit 1
  fi
  as_root=(sudo)
fi
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
# shellcheck disable=SC2046
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends $(current_names)
