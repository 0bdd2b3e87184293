/** SMARTS queries: screened on their definite parts, verified by CDK. */
package io.kindred.index.smarts;
