import * as maplibre from './maplibre-gl.js';
import { make, onEscape } from './page-dom.js';
import { FIRST_STYLE, Languages } from './page-languages.js';
import { offerLayers } from './page-layers.js';
import { report, startReporting, watchErrors, watchFonts } from './page-problems.js';
import { Search } from './page-search.js';
import { loadStyle, ZOOM_SHIFT } from './page-style.js';
import { Visits } from './page-visits.js';
import { explain } from './page-why.js';

const ZOOMS_BEYOND = 3;
const DEEPEST_ZOOM = 22;

/** In px: how far from a label a click or a tap may land. */
const CLICK_SLACK = matchMedia('(pointer: coarse)').matches ? 10 : 3;

startReporting();
try {
  await open();
} catch (error) {
  report('The map could not be opened.', error);
}

async function open() {
  const firstStyle = await loadStyle(FIRST_STYLE);
  const { zooms: [first, last] = [ZOOM_SHIFT, DEEPEST_ZOOM], bounds, ...facts } = firstStyle.metadata?.maplabel ?? {};
  const languages = new Languages(facts.languages ?? []);
  const style = languages.chosen.style === FIRST_STYLE ? firstStyle : await loadStyle(languages.chosen.style);
  document.title = style.name ?? document.title;

  maplibre.setWorkerUrl(new URL('maplibre-gl-worker.js', location.href).href);
  maplibre.addProtocol('pmtiles', new pmtiles.Protocol().tile);
  const map = new maplibre.Map({
    container: 'map',
    style,
    ...(location.hash ? {} : { bounds }),
    hash: true,
    minZoom: first - ZOOM_SHIFT,
    maxZoom: Math.min(DEEPEST_ZOOM, last - ZOOM_SHIFT + ZOOMS_BEYOND),
    fadeDuration: 0,
    // MapLibre would take ideographs from the device's fonts, which were not measured.
    ...(style.metadata?.['maplabel:hasAllGlyphs'] ? { localIdeographFontFamily: false } : {}),
    attributionControl: { compact: false },
    transformRequest: watchFonts(),
  });
  Object.assign(window, { map });
  watchErrors(map);

  // Controls of one corner are stacked, so a long credit covers none of them.
  map.addControl(new maplibre.NavigationControl({ visualizePitch: true }));
  map.addControl(new maplibre.ScaleControl(), 'bottom-right');
  map.addControl(zoomReadout(map), 'bottom-right');

  explainClicks(map, first);
  offerLayers(map);
  languages.offer(map);
  const visits = new Visits(map, last);
  new Search(() => languages.chosen.search ?? 'search.json', name => visits.go(name)).offer();
}

/** @param {maplibre.Map} map */
function zoomReadout(map) {
  const output = make('div', { id: 'zoom', className: 'card maplibregl-ctrl' });
  const show = () => { output.textContent = `Zoom ${(map.getZoom() + ZOOM_SHIFT).toFixed(1)}`; };
  map.on('zoom', show);
  show();
  return { onAdd: () => output, onRemove: () => output.remove() };
}

/**
 * @param {maplibre.Map} map
 * @param {number} firstZoom
 */
function explainClicks(map, firstZoom) {
  /** @param {{ x: number, y: number }} point */
  function labelAt({ x, y }) {
    const layers = map.getLayersOrder().filter(id => map.getLayer(id)?.sourceLayer === 'labels');
    /** @type {[maplibre.Spot, maplibre.Spot]} */
    const box = [[x - CLICK_SLACK, y - CLICK_SLACK], [x + CLICK_SLACK, y + CLICK_SLACK]];
    return layers.length > 0 ? map.queryRenderedFeatures(box, { layers })[0]?.properties : undefined;
  }

  const card = new maplibre.Popup({ maxWidth: '300px', closeOnClick: false });
  map.on('mousemove', ({ point }) => { map.getCanvas().style.cursor = labelAt(point) ? 'pointer' : ''; });
  map.on('click', ({ point, lngLat }) => {
    const label = labelAt(point);
    if (label) card.setLngLat(lngLat).setDOMContent(explain(label, firstZoom)).addTo(map);
    else card.remove();
  });
  map.on('style.load', () => card.remove());
  onEscape(() => card.remove());
}
