#!/usr/bin/env bash
# Makes a collection, uploads molecules and searches them. First run: kindred serve EMPTY_FOLDER
set -euo pipefail
drugs=${1:-http://127.0.0.1:8080}/v1/collections/drugs
call() { curl --silent --show-error --fail-with-body --write-out '\n' "$@"; }

call -X PUT "$drugs" --json '{"kind": "graphs"}'
call "$drugs/items" -F "file=@$(dirname "$0")/../drugs.smi"
call "$drugs/search" --json '{"query": {"smiles": "OC(=O)c1ccccc1"}, "mode": "contains"}'
