#!/usr/bin/env bash
# Lints and type-checks the pages' source, then uses the pages in headless Chromium.
set -euo pipefail

if [ -z "${CHROMIUM:-}" ] && ! command -v chromium >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium >/dev/null
fi
CHROMIUM=${CHROMIUM:-$(command -v chromium)}
JITNEY=$(realpath "$JITNEY")
SHARED=$(realpath "$SHARED")
export CHROMIUM JITNEY SHARED

cd crates/jitney-report/web
npm ci --no-audit --no-fund --ignore-scripts
npm run --silent lint
npm run --silent types
npm test --silent
