"""RDKit's answers on stereo.

"copies MOLECULES SEED SDF" writes the molecules as an SD file, and prints a row for each, of its
canonical SMILES, that of its mirror image, a renumbered spelling of each, a piece around one of its
stereo atoms (or -), and whether the molecule and the mirror image contain that piece with stereo.
"canonical FILE" prints the canonical SMILES (or -) of each record of a SMILES or SD file.
"""

import random
import sys
from typing import Iterable, Optional

from rdkit import Chem, RDLogger

PIECE_RADIUS: int = 3


def mirrored(molecule: Chem.Mol) -> Chem.Mol:
    mirror = Chem.Mol(molecule)
    for atom in mirror.GetAtoms():
        atom.InvertChirality()
    return Chem.MolFromSmiles(Chem.MolToSmiles(mirror))


def renumbered(molecule: Chem.Mol, draws: random.Random) -> str:
    order = draws.sample(range(molecule.GetNumAtoms()), molecule.GetNumAtoms())
    return str(Chem.MolToSmiles(Chem.RenumberAtoms(molecule, order), canonical=False))


def piece(molecule: Chem.Mol, draws: random.Random) -> Optional[str]:
    """The atoms near a stereo atom, with all of each ring system that they touch."""
    marked = [a.GetIdx() for a in molecule.GetAtoms() if a.GetChiralTag()]
    marked += [b.GetBeginAtomIdx() for b in molecule.GetBonds() if b.GetStereo()]
    if not marked:
        return None
    distances = Chem.GetDistanceMatrix(molecule)[draws.choice(marked)]
    kept = {atom for atom, distance in enumerate(distances) if distance <= PIECE_RADIUS}
    size = 0
    while size < len(kept):
        size = len(kept)
        for bond in molecule.GetBonds():
            ends = {bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()}
            if ends & kept and (bond.IsInRing() or bond.GetBondTypeAsDouble() > 1):
                kept |= ends
    part = Chem.MolFromSmiles(Chem.MolFragmentToSmiles(molecule, list(kept)))
    # RDKit demands a query's radicals of a hit, and Kindred does not.
    if not part or any(atom.GetNumRadicalElectrons() for atom in part.GetAtoms()):
        return None
    return str(Chem.MolToSmiles(part))


def copies(path: str, seed: int, sdf: str) -> None:
    draws = random.Random(seed)
    with open(path, encoding="utf-8") as lines, Chem.SDWriter(sdf) as writer:
        molecule: Chem.Mol
        for molecule in filter(None, (Chem.MolFromSmiles(line.split()[0]) for line in lines)):
            both = [molecule, mirrored(molecule)]
            part = piece(molecule, draws)
            query = Chem.MolFromSmiles(part or "C")
            print(
                *(Chem.MolToSmiles(form) for form in both),
                *(renumbered(form, draws) for form in both),
                part or "-",
                *(form.HasSubstructMatch(query, useChirality=True) for form in both),
            )
            writer.write(molecule)


def canonical(molecules: Iterable[Optional[Chem.Mol]]) -> None:
    for molecule in molecules:
        smiles = Chem.MolToSmiles(molecule) if molecule else ""
        # Read again, as the expected text was: a molfile leaves other marks on the atoms.
        again = Chem.MolFromSmiles(smiles) if smiles else None
        print(Chem.MolToSmiles(again) if again else "-")


def main(job: str, path: str) -> None:
    RDLogger.DisableLog("rdApp.*")
    if job == "copies":
        copies(path, int(sys.argv[3]), sys.argv[4])
    elif path.endswith(".sdf"):
        canonical(Chem.ForwardSDMolSupplier(path))
    else:
        with open(path, encoding="utf-8") as lines:
            canonical(Chem.MolFromSmiles(line.strip()) for line in lines)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
