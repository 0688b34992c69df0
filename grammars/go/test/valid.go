package p

func Last[T any](s []T) T {
	return s[len(s)-1]
}
