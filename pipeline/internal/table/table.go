// Package table stores typed columns as a Parquet file or an Arrow IPC file.
// A column reaches its values through functions of the row number, so callers
// keep their rows in whatever form suits them.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

// metadataKey is the key of a file's one metadata entry.
const metadataKey = "spinwall"

// batchSize is the number of values that cross to or from Parquet at a time.
const batchSize = 1024

// Column is a Scalar or a List.
type Column interface {
	name() string
	parquetNode() (schema.Node, error)
	writeParquet(w file.ColumnChunkWriter, rows int) error
	readParquet(r file.ColumnChunkReader, rows int) error
	arrowField() arrow.Field
	writeArrow(b array.Builder, rows int)
	readArrow(a arrow.Array) error
}

// Value lists the types that a Scalar can have.
type Value interface {
	int32 | int64 | float64 | bool | string
}

// Scalar is a column of one value a row.
type Scalar[T Value] struct {
	Name string
	Get  func(row int) T
	// Set receives the values that are read. A column without it is constant,
	// and reading checks that every value equals Get's.
	Set func(row int, value T)
	// Nullable is part of the schema. Null says that every value is null;
	// otherwise none is.
	Nullable, Null bool
}

// Constant returns a column that has one value in every row.
func Constant[T Value](name string, value T) Scalar[T] {
	return Scalar[T]{Name: name, Get: func(int) T { return value }}
}

// NullIf makes a column nullable, and null throughout if null is true.
func (c Scalar[T]) NullIf(null bool) Scalar[T] {
	c.Nullable, c.Null = true, null
	return c
}

func (c Scalar[T]) name() string { return c.Name }

// accept takes a value that was read.
func (c *Scalar[T]) accept(row int, value T) error {
	if c.Set != nil {
		c.Set(row, value)
	} else if value != c.Get(row) {
		return fmt.Errorf("row %d holds %v instead of %v", row, value, c.Get(row))
	}
	return nil
}

// List is a column that holds at least one int32 a row.
type List struct {
	Name string
	// Get appends a row's values to a buffer.
	Get func(row int, buffer []int32) []int32
	// Set receives a row's values, which are valid during the call.
	Set func(row int, values []int32)
}

func (c List) name() string { return c.Name }

var (
	errNulls  = errors.New("nulls are not where they belong")
	errType   = errors.New("the type is wrong")
	errLength = errors.New("the number of values is wrong")
)

// Encode returns the bytes of a file. It works in memory, so that no write
// error can be lost inside an encoder.
func Encode(asArrow bool, columns []Column, rows int, metadata string) (data []byte, err error) {
	defer recoverInto(&err)
	var out bytes.Buffer
	if asArrow {
		err = encodeArrow(&out, columns, rows, metadata)
	} else {
		err = encodeParquet(&out, columns, rows, metadata)
	}
	return out.Bytes(), err
}

// Source is an open file.
type Source interface {
	io.Reader
	io.ReaderAt
	io.Seeker
}

// Reader reads one file. It needs no closing, and never closes its Source.
type Reader struct {
	// Metadata is the text given to Encode, and empty in a foreign file.
	Metadata string
	read     func(columns []Column, rows int) error
}

// Open reads the footer of a file.
func Open(asArrow bool, source Source) (r Reader, err error) {
	defer recoverInto(&err)
	if asArrow {
		return openArrow(source)
	}
	return openParquet(source)
}

// Read passes every value to its column, or returns an error unless the file
// has exactly these columns and this many rows.
func (r Reader) Read(columns []Column, rows int) (err error) {
	defer recoverInto(&err)
	return r.read(columns, rows)
}

// recoverInto turns the panics with which arrow-go meets some damaged files
// into errors.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

// boundedAllocator keeps a damaged length field from exhausting the memory.
type boundedAllocator struct{ memory.GoAllocator }

const maxAllocation = 1 << 29

func checkAllocation(size int) {
	if size > maxAllocation {
		panic(fmt.Sprintf("a buffer claims %d bytes", size))
	}
}

func (a *boundedAllocator) Allocate(size int) []byte {
	checkAllocation(size)
	return a.GoAllocator.Allocate(size)
}

func (a *boundedAllocator) Reallocate(size int, b []byte) []byte {
	checkAllocation(size)
	return a.GoAllocator.Reallocate(size, b)
}
