"""Times RDKit's SubstructLibrary: molecules held parsed, behind the pattern screen.

Arguments: a SMILES file of molecules, one of queries (SMARTS if its name ends in .smarts), and
thread counts. Prints the seconds to build; then, for each thread count, one line for each query
with its seconds, its hits and its seconds of processor time.
"""

import sys
import time
from typing import Iterator, List

from rdkit import Chem, RDLogger
from rdkit.Chem import rdSubstructLibrary

WARM_UP_QUERIES: int = 20


def read(path: str) -> Iterator[Chem.Mol]:
    with open(path, encoding="utf-8") as lines:
        for line in lines:
            if path.endswith(".smarts"):
                yield Chem.MolFromSmarts(line.split()[0], mergeHs=True)
            else:
                yield Chem.MolFromSmiles(line.split()[0])


def count(library: rdSubstructLibrary.SubstructLibrary, query: Chem.Mol, threads: int) -> int:
    return library.CountMatches(query, useChirality=False, numThreads=threads)


def main(molecules: str, query_file: str, thread_counts: List[int]) -> None:
    RDLogger.DisableLog("rdApp.*")
    start = time.perf_counter()
    library = rdSubstructLibrary.SubstructLibrary(
        rdSubstructLibrary.MolHolder(), rdSubstructLibrary.PatternHolder()
    )
    for molecule in read(molecules):
        library.AddMol(molecule)
    print(time.perf_counter() - start)

    queries = list(read(query_file))
    for threads in thread_counts:
        for query in queries[:WARM_UP_QUERIES]:
            count(library, query, threads)
        for query in queries:
            start, used = time.perf_counter(), time.process_time()
            hits = count(library, query, threads)
            print(time.perf_counter() - start, hits, time.process_time() - used)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], [int(threads) for threads in sys.argv[3:]])
