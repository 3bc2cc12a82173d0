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
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

// metadataKey is the key of the caller's metadata.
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
	if err != nil {
		return nil, err
	}
	return fillSeal(asArrow, out.Bytes())
}

// Reader reads one file. It needs no closing.
type Reader struct {
	// Metadata is the text that was given to Encode.
	Metadata string

	asArrow bool
	source  io.ReaderAt
	size    int64
	seal    []byte
}

// Open reads and checks the footer of a file that Encode made.
func Open(asArrow bool, source io.ReaderAt, size int64) (r Reader, err error) {
	defer recoverInto(&err)
	r = Reader{asArrow: asArrow, source: source, size: size}
	if r.seal, err = checkFooter(asArrow, source, size); err != nil {
		return r, err
	}
	if asArrow {
		r.Metadata, err = arrowMetadata(io.NewSectionReader(source, 0, size))
	} else {
		r.Metadata, err = parquetMetadata(io.NewSectionReader(source, 0, size))
	}
	return r, err
}

// Read checks the whole file and passes every value to its column. The file
// must have exactly these columns and this many rows.
func (r Reader) Read(columns []Column, rows int) (err error) {
	defer recoverInto(&err)
	data, err := readChecked(r.source, r.size, r.seal)
	switch {
	case err != nil:
		return err
	case r.asArrow:
		return readArrow(data, columns, rows)
	}
	return readParquet(data, columns, rows)
}

// recoverInto turns the panics with which arrow-go meets some faults
// into errors.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}
