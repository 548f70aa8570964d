"""Times one job for each line of JSON on standard input, and leaves its answer in a file."""
import json
import sys
import timeit

import numpy as np

for line in sys.stdin:
    job = json.loads(line)
    folder, inputs = job["folder"], job["inputs"]
    arrays = [np.fromfile(f"{folder}/{each['name']}", each["dtype"]).reshape(each["shape"]) for each in inputs]
    *steps, result = job["code"].split("\n")
    body = "".join(f"    {step}\n" for step in [*steps, f"return {result}"])
    names = {"np": np}
    exec(f"def run({', '.join(each['name'] for each in inputs)}):\n{body}", names)
    run = names["run"]
    np.asarray(run(*arrays), "f8").tofile(f"{folder}/answer")
    timer = timeit.Timer(lambda: run(*arrays))
    calls = max(3, int(job["budget"] * 3 / timer.timeit(3)))
    print(timer.timeit(calls) / calls, flush=True)
