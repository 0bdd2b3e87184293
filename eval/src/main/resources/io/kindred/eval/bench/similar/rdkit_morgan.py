"""Ranks molecules by the Tanimoto similarity of RDKit's Morgan fingerprints of radius 2.

Arguments: a SMILES file of molecules with ids, one of queries, the length of each ranking, and
the bits to fold to, or 0 for none. Prints a line for each query: the seconds that
BulkTanimotoSimilarity took, then each hit's id and similarity. Ties break by id.
"""

import heapq
import sys
import time
from typing import Iterator, List, Tuple

from rdkit import Chem, DataStructs, RDLogger
from rdkit.Chem import rdMolDescriptors

RADIUS: int = 2


def fingerprints(path: str, bits: int) -> Iterator[Tuple[str, object]]:
    with open(path, encoding="utf-8") as lines:
        for line in lines:
            smiles, name = line.split()[:2]
            molecule = Chem.MolFromSmiles(smiles)
            if molecule is None:
                continue
            if bits:
                yield name, rdMolDescriptors.GetMorganFingerprintAsBitVect(molecule, RADIUS, bits)
            else:
                yield name, rdMolDescriptors.GetMorganFingerprint(molecule, RADIUS, useCounts=False)


def main(molecules: str, queries: str, length: int, bits: int) -> None:
    RDLogger.DisableLog("rdApp.*")
    named = sorted(fingerprints(molecules, bits), key=lambda pair: pair[0])
    corpus = [fingerprint for _, fingerprint in named]
    for _, query in fingerprints(queries, bits):
        start = time.perf_counter()
        scores: List[float] = DataStructs.BulkTanimotoSimilarity(query, corpus)
        seconds = time.perf_counter() - start
        best = heapq.nlargest(length, range(len(scores)), key=scores.__getitem__)
        print(seconds, *(f"{named[i][0]} {scores[i]:.6f}" for i in best))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
