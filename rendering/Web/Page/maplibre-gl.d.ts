// As much of the two bundled libraries as the page uses.

export type Spot = [number, number];

export class Map {
  constructor(options: object);
  touchZoomRotate: { disableRotation(): void };
  keyboard: { disableRotation(): void };
  addControl(control: object, corner?: string): void;
  on(event: string, listener: (event: { point: { x: number, y: number }, lngLat: object }) => void): void;
  getZoom(): number;
  getCanvas(): HTMLCanvasElement;
  flyTo(view: { center: Spot, zoom: number, maxDuration: number }): void;
  queryRenderedFeatures(box: [Spot, Spot], options: { layers: string[] }): { properties: Record<string, any> }[];
}

export class Popup {
  constructor(options: object);
  setLngLat(place: object): this;
  setDOMContent(content: Node): this;
  addTo(map: Map): this;
}

export class Marker {
  constructor(options: object);
  setLngLat(place: Spot): this;
  addTo(map: Map): this;
  remove(): this;
}

export class NavigationControl { constructor(options: object); }
export class ScaleControl {}
export function addProtocol(name: string, load: unknown): void;
export function setWorkerUrl(url: string): void;

declare global {
  const pmtiles: { Protocol: new () => { tile: unknown } };
}
