/**
 * Turns plain data into outputs for Jupyter. Nothing here visits all the elements of an array, and each output stays
 * under 200 kB whatever the array's size and the number of processors.
 *
 * All functions but `withPicture` are synchronous and load no library. Pass each output through `withPicture` before it
 * is published, in any thread: that adds the PNG which viewers without Vega-Lite need. Each output goes in a message
 * of its own, since a viewer shows only one form of each.
 *
 *     %placement A B          placementTable(a), placementTable(b)
 *     %ownership A B[3,:,:]   ownershipMaps(parseSelections(argument, snapshotOf))
 *     %traffic                trafficMatrix(traffic, measure) if anything moved, trafficSites(traffic)
 *     %%explain               explanation(prediction)
 *     %%align                 adviceOutputs(report)
 *     after traffic           trafficTotal(traffic), trafficMatrix(traffic)
 *     after an array          valuesTable(a, textAt), and if it is distributed placementTable(a), ownershipMap([whole(a)])
 */
export { adviceOutputs } from './advice.ts';
export { diskTables, diskTotal } from './disk.ts';
export { explanation } from './explanation.ts';
export type { Measure } from './matrix-bins.ts';
export { trafficMatrix } from './matrix.ts';
export { DisplayError, type Output, VEGA_LITE } from './output.ts';
export { ownershipMaps } from './overlay.ts';
export { ownershipMap } from './ownership.ts';
export { withPicture } from './picture.ts';
export { placementTable } from './placement-table.ts';
export { parseSelections, type Selection, whole } from './selection.ts';
export type { ArraySnapshot } from './snapshot.ts';
export { trafficSites, trafficTotal } from './traffic-tables.ts';
export { valuesTable } from './values-table.ts';
