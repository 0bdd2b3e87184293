/** Long writes that run in the background, report their progress, and can be cancelled. */
package io.kindred.server.job;
