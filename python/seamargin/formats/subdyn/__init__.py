"""The input files of SubDyn, OpenFAST's model of a substructure."""

from seamargin.formats.subdyn.structure import read_subdyn

__all__ = ["read_subdyn"]
