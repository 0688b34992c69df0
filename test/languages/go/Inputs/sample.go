// Package sample uses most of the syntax, and means nothing.
package sample

import "fmt"
import (
	. "math"
	_ "os"; str `strings`
)

const (
	A, B uint8 = iota, 0x_1F + 0o17 + 017 + 0b1 + 1_000
	C, D
	E = 1. + .5e-3 + 0x1.8p+1 + 09i + '\'' + '\377' + '\u00e9' + 'é'
)

type (
	Alias = map[string][]*[4]int
	List[T any, U ~int | ~string,] struct {
		*fmt.Stringer `tag`
		Embedded[T]
		(Parenthesized)
		items, more [2]T "tag"
		next func(int, ...T) (ok bool, err error)
	}
	Number interface{ ~int | float64; comparable; Add(a, b int) int }
	Pipes func(in <-chan int, out chan<- chan int) chan (<-chan int)
)

var table = [...]struct{ a, b int }{{1, 2}, 3: {b: 4}}

func (l *List[T, _]) Each(f func(T)) {
	for i, item := range l.items[1:] {
		if p := (Point{i, 2}); p.X < len([]int{1}) {
			continue
		} else if f(item); i&^1 == 0 {
			break
		} else {
			goto done
		}
	}
done:
}

func external(int)

func Map[K comparable, V any](m map[K]V, keys ...K) (out []V) {
	defer func() { _ = recover() }()
	go Map[K, []V](nil, keys[0:1:2]...)
	c := make(chan []byte, 1)
	c <- []byte("a\tb" + `raw
text`)
	switch n := len(m); {
	case n > 1, n < -1:
		n <<= 1
		fallthrough
	default:
		n++
	}
	switch v := any(m).(type) {
	case nil, *int, []V:
		_, ok := v.(fmt.Stringer)
		_ = !ok
	default:
	}
outer:
	for i := 0; i < 3; i-- {
		select {
		case b, ok := <-c:
			break outer
		case c <- nil:
		default:
		}
	}
	for range c {
		var a, b = struct{}{}, map[int]int{1: 2}
		{ a += 1; a -= 1; a |= 1; a ^= 1; a *= 1; a /= 1; a %= 1; a >>= 1; a &= 1; a &^= 1 }
	}
	for a || b && c {
		_, _ = struct{ Point }.Move, (*struct{ Point }).Move
	}
	for {
		_ = (*struct{ Point })(nil)
		_ = interface{ String() string }.String
		return /* A comment with a line end
		ends the statement. */ ;
	}
}
