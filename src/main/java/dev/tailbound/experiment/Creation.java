package dev.tailbound.experiment;

/** A request to create an experiment. */
record Creation(Definition definition, boolean namesSafeguards) {}
