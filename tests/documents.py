"""Pictures and documents for a machine's file."""

import io

from PIL import Image

from equipment.models._documents import DocumentData


def picture(size=(40, 30), form="JPEG", mode="RGB", **options):
    saved = io.BytesIO()
    Image.new(mode, size).save(saved, form, **options)
    return saved.getvalue()


def attach(machine, name="front.jpg", kind="photo", data=None):
    data = data or picture()
    document = machine.documents.create(kind=kind, name=name, size=len(data))
    DocumentData.objects.create(document=document, data=data)
    return document
