import * as maplibre from './maplibre-gl.js';
import { offerSearch } from './page-search.js';
import { explain } from './page-why.js';

/** MapLibre's zooms are for tiles of 512 px, and MapLabel's for 256. */
const ZOOM_SHIFT = 1;
const ZOOMS_BEYOND = 3;
const CLICK_SLACK = 3;

const problem = /** @type {HTMLElement} */ (document.querySelector('#problem'));

try {
  const answer = await fetch('style.json');
  if (!answer.ok) throw new Error(`style.json: ${answer.status} ${answer.statusText}`);
  open(await answer.json());
  problem.hidden = true;
} catch (error) {
  problem.textContent = `The map could not be opened. ${error instanceof Error ? error.message : error}`;
}

/** @param {any} style */
function open(style) {
  const { zooms: [first, last], bounds } = style.metadata.maplabel;
  document.title = style.name;
  maplibre.setWorkerUrl(new URL('maplibre-gl-worker.js', location.href).href);
  maplibre.addProtocol('pmtiles', new pmtiles.Protocol().tile);

  // Labels are placed for a map that is held north up.
  const map = new maplibre.Map({
    container: 'map',
    style: { ...style, sprite: new URL(style.sprite, location.href).href },
    ...(location.hash ? {} : { bounds }),
    hash: true,
    minZoom: first - ZOOM_SHIFT,
    maxZoom: Math.min(22, last - ZOOM_SHIFT + ZOOMS_BEYOND),
    maxPitch: 0,
    dragRotate: false,
    fadeDuration: 0,
    attributionControl: { compact: false },
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new maplibre.NavigationControl({ showCompass: false }));
  map.addControl(new maplibre.ScaleControl());
  Object.assign(window, { map });

  showZoom(map);
  explainClicks(map, style.layers.filter((/** @type {any} */ layer) => layer.type === 'symbol').map((/** @type {any} */ layer) => layer.id), first);
  const marker = new maplibre.Marker({ color: '#b5523b', scale: 0.6, offset: [0, -26] });
  offerSearch((place, zoom) => {
    marker.setLngLat(place).addTo(map);
    map.flyTo({ center: place, zoom: zoom - ZOOM_SHIFT, maxDuration: 1500 });
  }, () => marker.remove());
}

/** @param {maplibre.Map} map */
function showZoom(map) {
  const output = /** @type {HTMLElement} */ (document.querySelector('#zoom'));
  const show = () => { output.textContent = `Zoom ${(map.getZoom() + ZOOM_SHIFT).toFixed(1)}`; };
  output.hidden = false;
  map.on('zoom', show);
  show();
}

/**
 * @param {maplibre.Map} map
 * @param {string[]} layers
 * @param {number} firstZoom
 */
function explainClicks(map, layers, firstZoom) {
  /** @param {{ x: number, y: number }} point */
  const labelAt = ({ x, y }) =>
    map.queryRenderedFeatures([[x - CLICK_SLACK, y - CLICK_SLACK], [x + CLICK_SLACK, y + CLICK_SLACK]], { layers })[0]?.properties;

  map.on('mousemove', ({ point }) => { map.getCanvas().style.cursor = labelAt(point) ? 'pointer' : ''; });
  map.on('click', ({ point, lngLat }) => {
    const label = labelAt(point);
    if (label) new maplibre.Popup({ maxWidth: '300px' }).setLngLat(lngLat).setDOMContent(explain(label, firstZoom)).addTo(map);
  });
}
