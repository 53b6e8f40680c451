export { keepOrder, keptOrders } from './tabular/column-order';
