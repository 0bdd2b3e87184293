/** CKGCN, of "CKGConv: General Graph Convolution with Continuous Kernels". */
package io.kindred.embedders.ckgconv;
