if (ready {
}
