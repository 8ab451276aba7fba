;; Streams. A stream is a sequence whose positions are streams.
;;
;; A lazy one holds the promise of a node. A node is '(), a pair of the first
;; element's promise and the rest, or a view. A view is a stream that is not empty
;; and remembers nothing: it computes its first element or its rest each time. A
;; range is seen through views, so holding its head keeps no elements.

(%module racket/stream)

(struct %stream %sequence (content get-rest))

;; A view holds a thunk for its first element, and one for its rest.
(define-syntax-rule (%view? stream) (%stream-get-rest stream))
(define (%lazy-stream? value) (and (%stream? value) (not (%view? value))))

(define %stream-steps
  (vector (lambda (stream) (not (stream-empty? stream))) stream-first stream-rest))

(define (%make-stream promise) (%stream (lambda (self) self) %stream-steps promise #f))

(define-syntax-rule (%make-view first rest)
  (%stream (lambda (self) self) %stream-steps (lambda () first) (lambda () rest)))

(define (stream? value) (or (%sequence? value) (list? value)))

;;; Nodes

(define (%stream-node who stream)
  (cond [(%stream? stream) (if (%view? stream) stream (force (%stream-content stream)))]
        [(null? stream) stream]
        [(pair? stream) (cons (%make-promise #t (car stream)) (cdr stream))]
        [(%sequence? stream) (%view-from (%steps-of stream) (%first-position stream))]
        [else (raise-argument-error who "stream?" stream)]))

(define (%view-from steps position)
  (if (%has-element? steps position)
      (%make-view (%element steps position) (%view-from steps (%next-position steps position)))
      '()))

(define (%stream-promise who stream)
  (if (%lazy-stream? stream) (%stream-content stream) (%as-promise (%stream-node who stream))))

(define (%filled-node who stream)
  (let ([node (%stream-node who stream)])
    (if (null? node)
        (raise-argument-error who "(and/c stream? (not/c stream-empty?))" stream)
        node)))

(define (%node-first node) (if (pair? node) (force (car node)) ((%stream-content node))))
(define (%node-rest node) (if (pair? node) (cdr node) ((%stream-get-rest node))))

;;; Making streams
;;
;; As in Racket, a program's own delayed expressions run only once. So they are let go
;; as they start, which matters if they go far along another stream. The library's
;; take one step each, and can run again after an exception.

(define-syntax-rule (%stream-lazy state rest)
  (%make-stream (%lazy state (%stream-promise 'stream-cons rest))))

(define-syntax-rule (%stream-cons state first rest)
  (%make-stream (%as-promise (cons (%delay state first) (%stream-lazy state rest)))))

(define-syntax-rule (stream-lazy rest) (%stream-lazy 'once rest))

(define-syntax stream-cons
  (syntax-rules ()
    [(_ first rest) (%stream-cons 'once first rest)]
    [(_ #:eager first . more) (let ([value first]) (stream-cons value . more))]
    [(_ first #:eager rest) (let ([value rest]) (stream-cons first value))]))

(define-syntax-rule (stream element ...) (stream* element ... empty-stream))

(define-syntax stream*
  (syntax-rules ()
    [(_ rest) (stream-lazy rest)]
    [(_ first . more) (stream-cons first (stream* . more))]))

(define empty-stream (%make-stream (%as-promise '())))

;;; Using streams

(define (stream-empty? stream) (null? (%stream-node 'stream-empty? stream)))
(define (stream-first stream) (%node-first (%filled-node 'stream-first stream)))
(define (stream-rest stream) (%node-rest (%filled-node 'stream-rest stream)))

(define (stream->list stream) (sequence->list (in-stream stream)))

(define (stream-length stream)
  (let loop ([stream stream] [size 0])
    (let ([node (%stream-node 'stream-length stream)])
      (if (null? node) size (loop (%node-rest node) (+ size 1))))))

(define (stream-tail stream count)
  (if (zero? count) stream (stream-tail (stream-rest stream) (- count 1))))

(define (stream-ref stream index) (stream-first (stream-tail stream index)))

(define (stream-for-each procedure stream)
  (for ([element (in-stream stream)]) (procedure element)))

(define (stream-fold procedure start stream)
  (for/fold ([result start]) ([element (in-stream stream)]) (procedure result element)))

(define (stream-andmap test? stream) (sequence-andmap test? (in-stream stream)))
(define (stream-ormap test? stream) (sequence-ormap test? (in-stream stream)))
(define (stream-count test? stream) (sequence-count test? (in-stream stream)))

;;; Streams from streams

(define (sequence->stream sequence)
  (%with-sequence (all steps) sequence
    (let from ([position (%first-position all)])
      (%stream-lazy #f (if (%has-element? steps position)
                           (%stream-cons #f (%element steps position)
                                         (from (%next-position steps position)))
                           empty-stream)))))

;; A stream that is lazy if `source` keeps its elements anyway, and otherwise a view.
;; `first` and `rest` see the source's node.
(define-syntax-rule (%derive who (node source) if-empty first rest)
  (let ([at-end (lambda () if-empty)]
        [get-first (lambda (node) first)]
        [get-rest (lambda (node) rest)])
    (if (or (%lazy-stream? source) (not (%sequence? source)))
        (%stream-lazy #f (let ([node (%stream-node who source)])
                           (if (null? node)
                               (at-end)
                               (%stream-cons #f (get-first node) (get-rest node)))))
        (let ([node (%stream-node who source)])
          (if (null? node) (at-end) (%make-view (get-first node) (get-rest node)))))))

(define (stream-take stream count)
  (if (zero? count)
      empty-stream
      (%derive 'stream-take (node stream)
               (raise-arguments-error 'stream-take "stream ended before index")
               (%node-first node)
               (stream-take (%node-rest node) (- count 1)))))

(define (stream-map procedure stream)
  (%derive 'stream-map (node stream)
           empty-stream
           (call-with-values (lambda () (%node-first node)) procedure)
           (stream-map procedure (%node-rest node))))

(define (stream-append . streams)
  (let join ([streams streams])
    (cond [(null? streams) empty-stream]
          [(null? (cdr streams)) (%checked 'stream-append stream? (car streams))]
          [else (let ([stream (car streams)] [later (cdr streams)])
                  (%derive 'stream-append (node stream)
                           (join later)
                           (%node-first node)
                           (join (cons (%node-rest node) later))))])))

(define (stream-filter keep? stream)
  (%stream-lazy
   #f
   (let ([node (%stream-node 'stream-filter stream)])
     (if (null? node)
         empty-stream
         (let ([results (%pack (%node-first node))])
           (if (call-with-values (lambda () (%unpack results)) keep?)
               (%stream-cons #f (%unpack results) (stream-filter keep? (%node-rest node)))
               (stream-filter keep? (%node-rest node))))))))

(define-syntax-rule (for/stream clauses body ...) (%for/stream for clauses body ...))
(define-syntax-rule (for*/stream clauses body ...) (%for/stream for* clauses body ...))

(define-syntax-rule (%for/stream loop clauses body ...)
  (let ([tag (make-continuation-prompt-tag)])
    (stream-lazy
     (reset-at tag
       (loop clauses (shift-at tag k (stream-cons (let () body ...) (k #f))))
       empty-stream))))

(%module racket/base)

(define (in-stream stream)
  (if (stream? stream) stream (raise-argument-error 'in-stream "stream?" stream)))
