"""The signatures and the cipher of WeChat's callback."""

import base64
import hashlib
import secrets
from dataclasses import dataclass, field

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.padding import PKCS7

_PADDING = PKCS7(256)  # to 32 bytes, though a block has 16


@dataclass(frozen=True)
class SafeMode:
    """Signs, encrypts and decrypts callback messages for one account."""

    token: str = field(repr=False)
    aes_key: str = field(repr=False)
    app_id: str

    def signature(self, *parts: str) -> str:
        """Return WeChat's signature of these parts."""
        joined = "".join(sorted([self.token, *parts]))
        return hashlib.sha1(joined.encode(errors="replace")).hexdigest()

    def is_signed(self, claimed: str, *parts: str) -> bool:
        """Say whether the claimed signature is that of these parts."""
        expected = self.signature(*parts).encode()
        return secrets.compare_digest(claimed.encode(errors="replace"), expected)

    def _cipher(self) -> Cipher[modes.CBC]:
        """Return AES in CBC mode, with the key's first 16 bytes as the IV, as WeChat has it."""
        key = base64.b64decode(f"{self.aes_key}=")
        return Cipher(algorithms.AES(key), modes.CBC(key[:16]))

    def encrypt(self, message: str, random: bytes | None = None) -> str:
        """Return a message encrypted for this account, in base64."""
        body = message.encode()
        padder = _PADDING.padder()
        cipher = self._cipher().encryptor()
        head = (random or secrets.token_bytes(16)) + len(body).to_bytes(4)
        padded = padder.update(head + body + self.app_id.encode()) + padder.finalize()
        return base64.b64encode(cipher.update(padded) + cipher.finalize()).decode()

    def decrypt(self, encrypted: str) -> str:
        """Return the plain message, or raise ValueError if it is not for this account."""
        unpadder = _PADDING.unpadder()
        cipher = self._cipher().decryptor()
        padded = cipher.update(base64.b64decode(encrypted)) + cipher.finalize()
        whole = unpadder.update(padded) + unpadder.finalize()
        end = 20 + int.from_bytes(whole[16:20])
        if whole[end:] != self.app_id.encode():
            raise ValueError("It is for another AppID.")
        return whole[20:end].decode(errors="replace")
