#!/bin/sh
# Finds or installs the browser and the PostgreSQL server that the tests use.
# Without them those tests are skipped with the reason, and in CI they fail.

apt_install() {
    [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null &&
        echo "The tests need these system packages. Installing them with apt-get: $*" &&
        apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

download_chromium() {
    echo "The tests need Chromium. Playwright downloads it, unless it has done so before."
    .venv/bin/playwright install chromium
}

command -v chromium >/dev/null || command -v chromium-browser >/dev/null ||
    apt_install chromium fonts-noto-cjk || download_chromium ||
    echo "Chromium could not be installed." >&2

ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || command -v initdb >/dev/null ||
    apt_install postgresql || echo "PostgreSQL's server could not be installed." >&2
