// The pages load both libraries as plain scripts, which define these globals.
import type * as Leaflet from "leaflet";
import type { Chart as ChartJs } from "chart.js";

declare global {
  interface Window {
    L: typeof Leaflet;
    Chart: typeof ChartJs;
  }
}
