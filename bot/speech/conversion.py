"""Turns a Whisper model in safetensors into CTranslate2's format.

CTranslate2's own converter needs PyTorch, which is several times the size of all the rest.
"""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy
from ctranslate2.specs import WhisperSpec
from safetensors.numpy import load_file
from tokenizers import Tokenizer

_TIMESTAMP_STEP = 0.02  # seconds


class _Weights:
    def __init__(self, path: Path) -> None:
        """Load every array of the weights file into memory."""
        self._arrays = load_file(path)

    def take(self, name: str) -> Any:
        """Remove the named array from those loaded, and return it as 32-bit floats."""
        return self._arrays.pop(f"model.{name}").astype("float32", copy=False)

    def linear(self, spec: Any, *names: str) -> None:
        """Copy one or more layers into `spec`, fused into one. A key's projection has no bias."""
        weights = [self.take(f"{name}.weight") for name in names]
        biases = [
            numpy.zeros(len(weight), "float32") if "k_proj" in name else self.take(f"{name}.bias")
            for name, weight in zip(names, weights, strict=True)
        ]
        spec.weight = numpy.concatenate(weights)
        spec.bias = numpy.concatenate(biases)

    def norm(self, spec: Any, name: str) -> None:
        """Copy the named layer normalisation's weight and bias into `spec`."""
        spec.gamma = self.take(f"{name}.weight")
        spec.beta = self.take(f"{name}.bias")

    def attention(self, spec: Any, name: str, *fused: str) -> None:
        """Copy an attention layer into `spec`, fusing each group of projections, such as "kv"."""
        for linear, parts in zip(spec.linear, [*map(list, fused), ["out"]], strict=True):
            self.linear(linear, *(f"{name}.{part}_proj" for part in parts))
        self.norm(spec.layer_norm, f"{name}_layer_norm")

    def stack(self, spec: Any, name: str) -> None:
        """Copy the weights of the whole encoder or decoder into `spec`."""
        spec.position_encodings.encodings = self.take(f"{name}.embed_positions.weight")
        self.norm(spec.layer_norm, f"{name}.layer_norm")
        for number, layer in enumerate(spec.layer):
            at = f"{name}.layers.{number}"
            self.attention(layer.self_attention, f"{at}.self_attn", "qkv")
            if name == "decoder":
                self.attention(layer.attention, f"{at}.encoder_attn", "q", "kv")
            self.linear(layer.ffn.linear_0, f"{at}.fc1")
            self.linear(layer.ffn.linear_1, f"{at}.fc2")
            self.norm(layer.ffn.layer_norm, f"{at}.final_layer_norm")


def convert(source: Path, target: Path) -> None:
    """Convert the Whisper model in `source` to CTranslate2's 8-bit format, in `target`."""
    shape, decoding = (
        json.loads((source / name).read_bytes())
        for name in ("config.json", "generation_config.json")
    )
    spec = WhisperSpec(
        shape["encoder_layers"],
        shape["encoder_attention_heads"],
        shape["decoder_layers"],
        shape["decoder_attention_heads"],
    )
    weights = _Weights(source / "model.safetensors")
    weights.linear(spec.encoder.conv1, "encoder.conv1")
    weights.linear(spec.encoder.conv2, "encoder.conv2")
    weights.stack(spec.encoder, "encoder")
    weights.stack(spec.decoder, "decoder")
    embeddings = weights.take("decoder.embed_tokens.weight")
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = embeddings

    ids = Tokenizer.from_file(str(source / "tokenizer.json")).get_vocab()
    times = (f"<|{step * _TIMESTAMP_STEP:.2f}|>" for step in range(len(embeddings) - len(ids)))
    spec.register_vocabulary([*sorted(ids, key=ids.__getitem__), *times])
    spec.config.suppress_ids = decoding["suppress_tokens"]
    spec.config.suppress_ids_begin = decoding["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(decoding["lang_to_id"].values())
    spec.validate()
    spec.optimize(quantization="int8")
    spec.save(str(target))
    for name in ("tokenizer.json", "preprocessor_config.json"):
        shutil.copyfile(source / name, target / name)
