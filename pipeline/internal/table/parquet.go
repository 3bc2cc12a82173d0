package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/schema"
)

// The column writers and readers are used directly, because package pqarrow
// would link gRPC into the program.
type (
	batchWriter[P any] interface {
		WriteBatch(values []P, definition, repetition []int16) (int64, error)
	}
	batchReader[P any] interface {
		ReadBatch(size int64, values []P, definition, repetition []int16) (levels int64, read int, err error)
	}
)

func parquetSchema(columns []Column) (*schema.GroupNode, error) {
	fields := make(schema.FieldList, len(columns))
	for i, c := range columns {
		var err error
		if fields[i], err = c.parquetNode(); err != nil {
			return nil, err
		}
	}
	return schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
}

func encodeParquet(out io.Writer, columns []Column, rows int, text string) error {
	root, err := parquetSchema(columns)
	if err != nil {
		return err
	}
	properties := []parquet.WriterProperty{parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false)}
	for _, c := range columns {
		switch c.(type) {
		case Scalar[string]:
			properties = append(properties, parquet.WithDictionaryFor(c.name(), true))
		case List:
			properties = append(properties, parquet.WithEncodingFor(c.name()+".list.element", parquet.Encodings.DeltaBinaryPacked))
		}
	}
	entries := metadata.NewKeyValueMetadata()
	if err := errors.Join(entries.Append(metadataKey, text), entries.Append(sealKey, blankSeal)); err != nil {
		return err
	}
	w, err := file.NewParquetWriterWithError(out, root,
		file.WithWriterProps(parquet.NewWriterProperties(properties...)), file.WithWriteMetadata(entries))
	if err != nil {
		return err
	}
	group, err := w.AppendRowGroupChecked()
	if err != nil {
		return err
	}
	for _, c := range columns {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := c.writeParquet(chunk, rows); err != nil {
			return err
		}
	}
	if err := group.Close(); err != nil {
		return err
	}
	return w.Close()
}

func parquetMetadata(source *io.SectionReader) (string, error) {
	f, err := file.NewParquetReader(source)
	if err != nil {
		return "", err
	}
	text := f.MetaData().KeyValueMetadata().FindValue(metadataKey)
	if text == nil {
		return "", errForeign
	}
	return *text, nil
}

func readParquet(data []byte, columns []Column, rows int) error {
	f, err := file.NewParquetReader(bytes.NewReader(data))
	if err != nil {
		return err
	}
	root := f.MetaData().Schema.Root()
	if f.NumRowGroups() != 1 || f.NumRows() != int64(rows) || root.NumFields() != len(columns) {
		return fmt.Errorf("it does not have %d columns and one group of %d rows", len(columns), rows)
	}
	group := f.RowGroup(0)
	for i, c := range columns {
		if root.Field(i).Name() != c.name() {
			return fmt.Errorf("column %s is missing", c.name())
		}
		chunk, err := group.Column(i)
		if err == nil {
			err = c.readParquet(chunk, rows)
		}
		if err == nil {
			err = chunk.Close()
		}
		if err != nil {
			return fmt.Errorf("column %s: %w", c.name(), err)
		}
	}
	return nil
}

func (c Scalar[T]) parquetNode() (schema.Node, error) {
	repetition := parquet.Repetitions.Required
	if c.Nullable {
		repetition = parquet.Repetitions.Optional
	}
	switch any(c).(type) {
	case Scalar[int32]:
		return schema.NewInt32Node(c.Name, repetition, -1), nil
	case Scalar[int64]:
		return schema.NewInt64Node(c.Name, repetition, -1), nil
	case Scalar[float64]:
		return schema.NewFloat64Node(c.Name, repetition, -1), nil
	case Scalar[bool]:
		return schema.NewBooleanNode(c.Name, repetition, -1), nil
	}
	return schema.NewPrimitiveNodeLogical(c.Name, repetition, schema.StringLogicalType{}, parquet.Types.ByteArray, -1, -1)
}

func (c Scalar[T]) writeParquet(w file.ColumnChunkWriter, rows int) error {
	text, isText := any(c).(Scalar[string])
	if !isText {
		return writeBatches(w, rows, c.Nullable, c.Null, c.Get)
	}
	var last parquet.ByteArray // equal neighbours share their bytes
	return writeBatches(w, rows, c.Nullable, c.Null, func(row int) parquet.ByteArray {
		if value := text.Get(row); value != string(last) {
			last = parquet.ByteArray(value)
		}
		return last
	})
}

func writeBatches[P any](chunk file.ColumnChunkWriter, rows int, nullable, null bool, get func(int) P) error {
	w, ok := chunk.(batchWriter[P])
	if !ok {
		return errType
	}
	values := make([]P, min(rows, batchSize))
	level := int16(1)
	if null {
		level = 0
	}
	levels := slices.Repeat([]int16{level}, len(values))
	for first := 0; first < rows; first += batchSize {
		n := min(batchSize, rows-first)
		for i := 0; i < n && !null; i++ {
			values[i] = get(first + i)
		}
		var definition []int16
		if nullable {
			definition = levels[:n]
		}
		if _, err := w.WriteBatch(values[:n], definition, nil); err != nil {
			return err
		}
	}
	return nil
}

func (c Scalar[T]) readParquet(r file.ColumnChunkReader, rows int) error {
	text, isText := any(c).(Scalar[string])
	if !isText {
		return readBatches(r, rows, c.Null, c.accept)
	}
	var last string
	return readBatches(r, rows, c.Null, func(row int, value parquet.ByteArray) error {
		if string(value) != last {
			last = string(value)
		}
		return text.accept(row, last)
	})
}

func readBatches[P any](chunk file.ColumnChunkReader, rows int, null bool, accept func(int, P) error) error {
	r, ok := chunk.(batchReader[P])
	if !ok {
		return errType
	}
	values, definition := make([]P, min(rows, batchSize)), make([]int16, min(rows, batchSize))
	for first := 0; first < rows; {
		levels, read, err := r.ReadBatch(int64(min(batchSize, rows-first)), values, definition, nil)
		switch {
		case err != nil:
			return err
		case levels == 0:
			return errLength
		case (null && read != 0) || (!null && int64(read) != levels):
			return errNulls
		}
		for i, value := range values[:read] {
			if err := accept(first+i, value); err != nil {
				return err
			}
		}
		first += int(levels)
	}
	return nil
}

func (c List) parquetNode() (schema.Node, error) {
	element := schema.NewInt32Node("element", parquet.Repetitions.Required, -1)
	return schema.ListOfWithName(c.Name, element, parquet.Repetitions.Required, -1)
}

// In a list column, repetition level 0 starts a row and level 1 continues it.
func (c List) writeParquet(chunk file.ColumnChunkWriter, rows int) error {
	w, ok := chunk.(batchWriter[int32])
	if !ok {
		return errType
	}
	var values []int32
	var definition, repetition []int16
	for row := range rows {
		start := len(values)
		values = c.Get(row, values)
		for range values[start:] {
			definition, repetition = append(definition, 1), append(repetition, 1)
		}
		repetition[start] = 0
		if len(values) >= batchSize || row == rows-1 {
			if _, err := w.WriteBatch(values, definition, repetition); err != nil {
				return err
			}
			values, definition, repetition = values[:0], definition[:0], repetition[:0]
		}
	}
	return nil
}

func (c List) readParquet(chunk file.ColumnChunkReader, rows int) error {
	r, ok := chunk.(batchReader[int32])
	if !ok {
		return errType
	}
	values, definition, repetition := make([]int32, batchSize), make([]int16, batchSize), make([]int16, batchSize)
	var list []int32
	row := 0
	for {
		levels, read, err := r.ReadBatch(batchSize, values, definition, repetition)
		if err != nil {
			return err
		}
		if int64(read) != levels {
			return errNulls
		}
		if read == 0 {
			break
		}
		for i, value := range values[:read] {
			if repetition[i] == 0 && len(list) > 0 {
				c.Set(row, list)
				if row, list = row+1, list[:0]; row == rows {
					return errLength
				}
			}
			list = append(list, value)
		}
	}
	if row != rows-1 || len(list) == 0 {
		return errLength
	}
	c.Set(row, list)
	return nil
}
