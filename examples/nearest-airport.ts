// For each US zip code, the nearest airport by great-circle distance.
// Data: zipcodes.csv and airports.csv of the vega-datasets package.
import * as np from 'numfuse';

const EARTH_RADIUS_KM = 6371;

function readPlaces(
  file: string,
  key: string,
): { names: np.NDArray; lat: np.NDArray<'float64'>; lon: np.NDArray<'float64'> } {
  const table = np.read_csv(new URL(`../node_modules/vega-datasets/data/${file}`, import.meta.url));
  const radians = (column: string): np.NDArray<'float64'> =>
    np.radians(table.field(column).astype('float64').compute());
  return { names: table.field(key), lat: radians('latitude'), lon: radians('longitude') };
}

const zips = readPlaces('zipcodes.csv', 'zip_code');
const airports = readPlaces('airports.csv', 'iata');
const started = performance.now();

// One row per zip code, one column per airport. The matrix is never stored.
const [lat, lon] = [zips.lat.at(':, None'), zips.lon.at(':, None')];
const north = np.sin(airports.lat.sub(lat).div(2)).pow(2);
const east = np
  .cos(lat)
  .mul(np.cos(airports.lat))
  .mul(np.sin(airports.lon.sub(lon).div(2)).pow(2));
const km = np.arcsin(np.sqrt(north.add(east))).mul(2 * EARTH_RADIUS_KM);
const [distance, nearest] = [km.min(1), km.argmin(1)];

const plan = np.explain([distance, nearest], { format: 'brief' });
np.compute(distance, nearest);
const mean = distance.mean().item();
const farthest = distance.argmax().item();
const seconds = (performance.now() - started) / 1000;

console.log(`${zips.names.length} zip codes, ${airports.names.length} airports`);
console.log(`Mean distance to the nearest airport: ${mean.toFixed(2)} km`);
console.log(
  `Farthest from any: zip code ${zips.names.item(farthest)}, ${distance.item(farthest).toFixed(2)} km from ${airports.names.item(nearest.item(farthest))}`,
);
console.log(`Time: ${seconds.toFixed(2)} s; peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
console.log(`\nPlan: ${plan}`);
