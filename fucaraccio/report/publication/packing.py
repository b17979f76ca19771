"""Much data in few characters, in the forms that page.js unpacks."""

import base64
import json
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Whole = NDArray[np.int64]
LONGEST_PLAIN = 500_000  # characters; less is left as it is, and so opens in browsers that cannot inflate
_LARGE = 255  # the byte that stands for a number that does not fit in one


def as_json(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def deflated(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content)).decode()


def if_long(data: dict[str, Any]) -> dict[str, Any]:
    text = as_json(data)
    if len(text) <= LONGEST_PLAIN:
        return data
    return {"deflated": deflated(text.encode())}


def small_numbers(values: Whole) -> list[str]:
    """A byte for each, with 0, -1, 1, -2... as 0, 1, 2, 3...; and apart, in order, those that do not fit."""
    flat = values.ravel()
    codes = np.where(flat < 0, -2 * flat - 1, 2 * flat).clip(max=_LARGE).astype(np.uint8)
    return [deflated(codes.tobytes()), deflated(as_json(flat[codes == _LARGE].tolist()).encode())]
