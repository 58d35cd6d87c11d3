// Medplum's router on loopback, in memory, with validation and its transaction limit on.
// POST takes a Bundle; GET / lists what is stored, and counts the references that lead nowhere.
const { createServer } = require("node:http");
const core = require("@medplum/core");
const { readJson } = require("@medplum/definitions");
const { FhirRouter, MemoryRepository, makeSimpleRequest } = require("@medplum/fhir-router");

for (const name of ["types", "resources"]) {
  core.indexStructureDefinitionBundle(readJson(`fhir/r4/profiles-${name}.json`));
}
core.indexSearchParameterBundle(readJson("fhir/r4/search-parameters.json"));
const [router, repo] = [new FhirRouter(), new MemoryRepository()];

async function answer(request) {
  if (request.headers.authorization !== `Bearer ${process.env.REHABOT_FHIR_TOKEN}`) {
    return [core.unauthorized];
  }
  if (request.url !== "/") return router.handleRequest(makeSimpleRequest("GET", request.url.slice(1)), repo);
  if (request.method === "GET") {
    const stored = [...repo.resources.values()].flatMap((ofType) => [...ofType.values()]);
    const names = stored.map(core.getReferenceString);
    const references = [...JSON.stringify(stored).matchAll(/"reference":"(.*?)"/g)];
    return [core.allOk, { names, dangling: references.filter((found) => !names.includes(found[1])).length }];
  }
  const bundle = JSON.parse(Buffer.concat(await request.toArray()));
  core.validateResource(bundle);
  for (const entry of bundle.entry) core.validateResource(entry.resource);
  return router.handleRequest({ ...makeSimpleRequest("POST", "", bundle), config: { transactions: true } }, repo);
}

const server = createServer(async (request, response) => {
  const [outcome, body] = await answer(request).catch((error) => [core.normalizeOperationOutcome(error)]);
  response.writeHead(core.getStatus(outcome), { "Content-Type": "application/fhir+json" });
  response.end(JSON.stringify(body ?? outcome));
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
