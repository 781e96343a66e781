from conversion.learning.okurigana import resolve
from userdata.dictionaries import exchange


def import_bytes(data, **options):
    """A word list as `kakite dict import` reads it."""
    imported = exchange.import_bytes(data, **options)
    imported.add(resolve(imported.stems))
    return imported
