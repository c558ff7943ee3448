__all__: list[str] = []


def walk_pays(source, lattice, order):
    return False
